#pragma once

#include "ella/algorithms/engine/model/problem.hpp"

namespace ella::detail {

/// Maximal independent set: no two members are adjacent, and no other node could join.
ProblemDefinition mis_problem();
/// Minimal vertex cover: the complement of such a set.
ProblemDefinition mvc_problem();

}  // namespace ella::detail
