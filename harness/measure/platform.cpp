#include "ella/harness/measure/platform.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <cstdlib>

#include "ella/algorithms/engine/backend/gpu_choice.hpp"
#include "ella/algorithms/engine/backend/host_threads.hpp"
#include "ella/algorithms/engine/backend/runtime.hpp"

namespace ella::detail {
namespace {

std::string host_name() {
  std::array<char, 256> name{};
  return gethostname(name.data(), name.size() - 1) == 0 ? name.data() : "unknown";
}

std::string own_gpu() { return gpu_in_use().empty() ? "" : host_name() + ":" + gpu_in_use(); }

}  // namespace

std::string gpus_of_ranks(Communicator& communicator) {
  const std::string own = own_gpu();
  if (communicator.greatest_of(own.size()) == 0) return "";
  Names gpus;
  for (const Words& letters : communicator.gather(Words(own.begin(), own.end()))) {
    if (!letters.empty()) gpus.emplace_back(letters.begin(), letters.end());
  }
  fmt::print(stderr, "{}", warning_of_shared_gpus(gpus));
  return join(gpus, " ");
}

Row platform_row() {
  Row row;
  row.backend = backend_name();
  row.threads = static_cast<std::uint64_t>(device_threads());
  const char* chosen_host = std::getenv("ELLA_HOST");
  row.host = chosen_host != nullptr ? chosen_host : host_name();
  row.gpus = own_gpu();
  row.device = device_name();
  row.compiler = compiler_name();
  row.kokkos = kokkos_version();
  row.flags = kernel_flags();
  row.binding = thread_binding();
  row.commit = ella_commit();
  row.commit_time = ella_commit_time();
  row.commit_number = ella_commit_number();
  return row;
}

}  // namespace ella::detail
