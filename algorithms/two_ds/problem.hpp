#pragma once

#include "ella/algorithms/engine/model/problem.hpp"

namespace ella::detail {

/// 2-dominating set: a dominating set in which no two members can be replaced by one node or none.
ProblemDefinition two_ds_problem();

}  // namespace ella::detail
