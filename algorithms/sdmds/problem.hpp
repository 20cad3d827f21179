#pragma once

#include "ella/algorithms/engine/model/problem.hpp"

namespace ella::detail {

/// Service-demand minimal dominating set: each demand of a node outside the set is offered by a neighbour in it, and no
/// member could leave.
ProblemDefinition sdmds_problem();

Finding verify_domination(const Network& graph, const ServiceSets& services, const Value* values);

}  // namespace ella::detail
