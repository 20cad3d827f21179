// The limits that a container or a batch system sets on this process. Each is infinite if there is none.
// `root` comes before /proc and /sys, and is empty but in tests.
#pragma once

#include <string>

namespace ella::detail {

/// In bytes.
double control_group_memory(const std::string& root);
/// The quota of processor time, as a number of cores.
double control_group_cores(const std::string& root);

}  // namespace ella::detail
