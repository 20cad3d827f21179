// What the commands that solve one graph share.
#pragma once

#include "ella/harness/commands/commands.hpp"
#include "ella/harness/measure/workload.hpp"

namespace ella::detail {

/// With a communicator, the ranks and the links are its own.
Setup parse_setup(const SolveArguments& arguments, const Registry& registry,
                  const Communicator* communicator = nullptr);

/// Their names, for a message.
std::string problems_with_services(const Registry& registry);
/// With its unit.
std::string describe_size(const ProblemDefinition& problem, std::uint64_t size);

}  // namespace ella::detail
