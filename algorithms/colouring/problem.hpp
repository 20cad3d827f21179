#pragma once

#include "ella/algorithms/engine/model/problem.hpp"

namespace ella::detail {

/// Grundy colouring: neighbours differ in colour, and no node could take a lower one.
ProblemDefinition colouring_problem();

}  // namespace ella::detail
