#include "ella/algorithms/engine/backend/gpu_choice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <initializer_list>
#include <random>
#include <set>

#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/text/words.hpp"

namespace ella::detail {
namespace {

bool runs_on(const std::vector<int>& built, const Gpu& gpu) {
  return std::any_of(built.begin(), built.end(),
                     [&](int code) { return code / 10 == gpu.capability / 10 && code <= gpu.capability; });
}

[[noreturn]] void refuse_gpus(const std::vector<int>& built, const std::vector<Gpu>& gpus) {
  const auto dotted = [](int capability) { return fmt::format("{}.{}", capability / 10, capability % 10); };
  Names wanted;
  for (const int code : built) wanted.push_back(dotted(code));
  Names found;
  for (const Gpu& gpu : gpus) {
    const std::string fact = fmt::format("the {} has {}", gpu.name, dotted(gpu.capability));
    if (std::find(found.begin(), found.end(), fact) == found.end()) found.push_back(fact);
  }
  throw InputError(
      fmt::format("this build is for GPUs of compute capability {}, and {}; configure with -DELLA_CUDA_ARCH={}, or "
                  "with a Kokkos of your own that is built for it",
                  join(wanted, " or "), join(found, " and "), gpus.front().capability));
}

const char* first_set(const Environment& environment, std::initializer_list<const char*> variables) {
  for (const char* variable : variables) {
    if (const char* value = environment(variable)) return value;
  }
  return nullptr;
}

}  // namespace

std::optional<int> choose_gpu(const std::vector<int>& built, const std::vector<Gpu>& gpus,
                              const Environment& environment, std::optional<int> rank_on_host) {
  std::vector<int> usable;
  for (std::size_t k = 0; k < gpus.size(); ++k) {
    if (runs_on(built, gpus[k])) usable.push_back(static_cast<int>(k));
  }
  if (usable.empty()) refuse_gpus(built, gpus);

  // With these, only Kokkos knows which GPU it will take.
  if (first_set(environment, {"KOKKOS_VISIBLE_DEVICES", "KOKKOS_NUM_DEVICES", "KOKKOS_RAND_DEVICES",
                              "CTEST_KOKKOS_DEVICE_TYPE"}) != nullptr)
    return std::nullopt;
  if (const char* chosen = environment("KOKKOS_DEVICE_ID")) {
    const std::uint64_t id = parse_unsigned(chosen).value_or(gpus.size());
    if (id >= gpus.size())
      throw InputError(fmt::format("KOKKOS_DEVICE_ID is {}, and this host's GPUs have the numbers 0 to {}",
                                   quote(chosen), gpus.size() - 1));
    if (!runs_on(built, gpus[id])) refuse_gpus(built, {gpus[id]});
    return std::nullopt;
  }
  if (const char* mapping = environment("KOKKOS_MAP_DEVICE_ID_BY"); mapping != nullptr && keyword(mapping) == "random")
    return usable[std::random_device()() % usable.size()];
  if (rank_on_host) return usable[static_cast<std::size_t>(*rank_on_host) % usable.size()];
  const char* rank = first_set(environment, {"OMPI_COMM_WORLD_LOCAL_RANK", "MV2_COMM_WORLD_LOCAL_RANK",
                                             "MPI_LOCALRANKID", "PMI_LOCAL_RANK", "SLURM_LOCALID"});
  return usable[(rank != nullptr ? parse_unsigned(rank).value_or(0) : 0) % usable.size()];
}

// The number alone does not tell, since each rank may see other GPUs.
std::string warning_of_shared_gpus(const std::vector<std::string>& gpus) {
  std::set<std::string> distinct;
  for (const std::string& gpu : gpus) distinct.insert(gpu.substr(0, gpu.find(':')) + gpu.substr(gpu.find('@')));
  if (distinct.size() == gpus.size()) return "";
  return fmt::format("warning: {} ranks share {}, so times will be long\n", gpus.size(),
                     counted(distinct.size(), "GPU"));
}

}  // namespace ella::detail
