#pragma once

#include "ella/algorithms/engine/model/algorithm.hpp"
#include "ella/algorithms/mis/problem.hpp"

namespace ella::detail {

/// For independent set, and for vertex cover.
std::vector<Algorithm> mis_algorithms();

/// An independent-set algorithm with IN and OUT exchanged, which solves vertex cover.
Algorithm mirrored(const Algorithm& independent_set);

/// A baseline whose rules allow the same moves gets this kernel too.
HandTuned ordered_mis_kernel();
RankSupport::Tuned ordered_mis_on_ranks();
Upkeep mis_upkeep(const Services& services);
HandTuned lockstep_mis_kernel(bool has_tiebreak);

}  // namespace ella::detail
