// What the commands that solve one graph share.
#pragma once

#include "ella/harness/commands/commands.hpp"
#include "ella/harness/workload.hpp"

namespace ella::detail {

Setup parse_setup(const SolveArguments& arguments, const Registry& registry);

/// Their names, for a message.
std::string problems_with_services(const Registry& registry);
/// With its unit.
std::string describe_size(const ProblemDefinition& problem, std::uint64_t size);

}  // namespace ella::detail
