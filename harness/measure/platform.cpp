#include "ella/harness/measure/platform.hpp"

#include <unistd.h>

#include <array>
#include <cstdlib>

#include "ella/algorithms/engine/backend/host_threads.hpp"
#include "ella/algorithms/engine/backend/runtime.hpp"

namespace ella::detail {
namespace {

std::string host_name() {
  if (const char* chosen = std::getenv("ELLA_HOST")) return chosen;
  std::array<char, 256> name{};
  return gethostname(name.data(), name.size() - 1) == 0 ? name.data() : "unknown";
}

}  // namespace

Row platform_row() {
  Row row;
  row.backend = backend_name();
  row.threads = static_cast<std::uint64_t>(device_threads());
  row.host = host_name();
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
