// Which of a host's GPUs a process takes. No CUDA shows here.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace ella::detail {

struct Gpu {
  std::string name;
  /// Its compute capability, such as 86.
  int capability;
};

/// As std::getenv.
using Environment = std::function<const char*(const char*)>;

/// The number of the GPU that Kokkos should take: one that runs code of a capability in `built`, and for the ranks of
/// one host each in turn, by `rank_on_host` or else by the launcher's variables. Nothing if the user's settings for
/// Kokkos choose it. Throws InputError, with the option to set, where Kokkos would abort.
std::optional<int> choose_gpu(const std::vector<int>& built, const std::vector<Gpu>& gpus,
                              const Environment& environment, std::optional<int> rank_on_host = std::nullopt);

/// Takes each rank's `host:number@address`. Empty unless two are the same GPU.
std::string warning_of_shared_gpus(const std::vector<std::string>& gpus);

}  // namespace ella::detail
