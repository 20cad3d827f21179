#pragma once

#include "ella/algorithms/colouring/problem.hpp"
#include "ella/algorithms/engine/model/algorithm.hpp"

namespace ella::detail {

std::vector<Algorithm> colouring_algorithms();

/// A baseline whose rules allow the same moves gets this kernel too.
HandTuned ordered_colouring_kernel();
RankSupport::Tuned ordered_colouring_on_ranks();
RankSupport::Tuned lockstep_colouring_on_ranks();
Upkeep colouring_upkeep(const Services& services);
HandTuned lockstep_colouring_kernel();

}  // namespace ella::detail
