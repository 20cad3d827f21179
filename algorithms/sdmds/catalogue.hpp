#pragma once

#include "ella/algorithms/engine/model/algorithm.hpp"
#include "ella/algorithms/sdmds/problem.hpp"

namespace ella::detail {

std::vector<Algorithm> sdmds_algorithms();
/// Those of them that have source files of their own, which compile side by side.
Algorithm sdmds_reserve_algorithm();
Algorithm mds_reserve_algorithm();
Algorithm sdmds_printed_algorithm();

Engines dynamic_domination_engines();
Engine ordered_domination_on_ranks();
Engine lockstep_domination_on_ranks();

}  // namespace ella::detail
