// The Kokkos back end that this binary was built for, and the machine that it runs on.
#pragma once

#include <optional>
#include <string>

#include "ella/inputs/base/text/words.hpp"
#include "ella/results/row.hpp"

namespace ella::detail {

/// "openmp" or "cuda".
std::string backend_name();
std::string kokkos_version();
bool is_kokkos_running();
/// Throws InputError, in one line, if the back end needs a GPU and there is none that it can run on.
void require_device();

/// Starts Kokkos unless the program has, and stops it again.
class BackendScope {
 public:
  explicit BackendScope(std::optional<int> threads = std::nullopt);
  BackendScope(const BackendScope&) = delete;
  BackendScope& operator=(const BackendScope&) = delete;
  ~BackendScope();

 private:
  bool is_owner_;
};

/// A row with the back end, threads, machine and build filled in. Kokkos must be running.
Row platform_row();

// Written by the build.
std::string ella_version();
std::string ella_commit();
/// Names and YAML texts.
const std::vector<std::pair<std::string, std::string>>& bundled_suites();

}  // namespace ella::detail
