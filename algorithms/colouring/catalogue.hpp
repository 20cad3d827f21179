#pragma once

#include "ella/algorithms/colouring/problem.hpp"
#include "ella/algorithms/engine/model/algorithm.hpp"

namespace ella::detail {

std::vector<Algorithm> colouring_algorithms();

/// With its dynamic solver. A baseline whose rules allow the same moves gets these too.
Engines ordered_colouring_engines();
Engine ordered_colouring_on_ranks();
Engine lockstep_colouring_on_ranks();
Engine dynamic_colouring_engine();
Engine lockstep_colouring_engine();

}  // namespace ella::detail
