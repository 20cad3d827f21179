#pragma once

#include "ella/algorithms/engine/algorithm.hpp"
#include "ella/algorithms/sdmds/problem.hpp"

namespace ella::detail {

std::vector<Algorithm> sdmds_algorithms();

}  // namespace ella::detail
