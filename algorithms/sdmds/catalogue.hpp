#pragma once

#include "ella/algorithms/engine/algorithm.hpp"
#include "ella/algorithms/sdmds/problem.hpp"

namespace ella::detail {

std::vector<Algorithm> sdmds_algorithms();

Upkeep domination_upkeep(const Services& services);
RankSupport::Tuned lockstep_domination_on_ranks();

}  // namespace ella::detail
