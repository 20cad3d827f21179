#pragma once

#include "ella/algorithms/engine/algorithm.hpp"
#include "ella/algorithms/sdmds/problem.hpp"

namespace ella::detail {

std::vector<Algorithm> sdmds_algorithms();

Upkeep domination_upkeep(const Services& services);

}  // namespace ella::detail
