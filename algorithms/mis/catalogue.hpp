#pragma once

#include "ella/algorithms/engine/model/algorithm.hpp"
#include "ella/algorithms/mis/problem.hpp"

namespace ella::detail {

/// For independent set, and for vertex cover.
std::vector<Algorithm> mis_algorithms();

/// An independent-set algorithm with IN and OUT exchanged, which solves vertex cover.
Algorithm mirrored(const Algorithm& independent_set);

/// With its dynamic solver. A baseline whose rules allow the same moves gets these too.
Engines ordered_mis_engines();
Engine ordered_mis_on_ranks();
Engine dynamic_mis_engine();
Engine lockstep_mis_engine(bool has_tiebreak);

}  // namespace ella::detail
