// What a row says of the machine and the build.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "ella/inputs/ranks/communicator.hpp"
#include "ella/results/row.hpp"

namespace ella::detail {

/// A row with the back end, threads, machine and build filled in. Kokkos must be running.
Row platform_row();
/// For the column `gpus`, on the root, which also warns if ranks share one. Every rank must call it.
std::string gpus_of_ranks(Communicator& communicator);

// Written by the build.
std::string ella_version();
std::string ella_commit();
std::string ella_commit_time();
std::uint64_t ella_commit_number();
/// The back end, unless the build has a name of its own, such as "clang".
std::string build_name();
std::string kernel_flags();
/// Names and YAML texts.
const std::vector<std::pair<std::string, std::string>>& bundled_suites();

}  // namespace ella::detail
