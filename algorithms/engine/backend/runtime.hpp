// The Kokkos back end that this binary was built for, and the device that it runs on. No Kokkos shows here.
#pragma once

#include <optional>
#include <string>

namespace ella::detail {

/// Such as "openmp", "pthreads" or "cuda".
std::string backend_name();
std::string kokkos_version();
std::string compiler_name();
bool is_kokkos_running();
/// For these two it must be.
std::string device_name();
/// Its number and its address on the bus, as `1@0000:3b:00`. Empty on a CPU.
std::string gpu_in_use();
int device_threads();
/// Throws InputError, in one line, if the back end needs a GPU and there is none that it can run on.
void require_device();
/// With Kokkos running. False if there is no tool, or it has no help.
bool print_tool_help();

/// Starts Kokkos unless the program has, and stops it again.
class BackendScope {
 public:
  explicit BackendScope(std::optional<int> threads = std::nullopt, std::optional<int> rank_on_host = std::nullopt);
  BackendScope(const BackendScope&) = delete;
  BackendScope& operator=(const BackendScope&) = delete;
  ~BackendScope();

 private:
  bool is_owner_;
};

}  // namespace ella::detail
