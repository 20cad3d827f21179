#pragma once

#include "ella/harness/registry/registry.hpp"

namespace ella {

/// The whole `ella` command, over the algorithms of a registry. It starts Kokkos unless the program has.
/// Returns the exit status: 0 for success, 1 for a finding, and 2 for bad usage or input.
int run_command_line(int argc, const char* const* argv, const Registry& registry = Registry());

}  // namespace ella
