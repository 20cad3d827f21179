// The paper's algorithms and their variants.
#pragma once

#include "ella/algorithms/engine/algorithm.hpp"

namespace ella::detail {

Algorithm mis_algorithm();
Algorithm mis_tiebreak_algorithm();
Algorithm sdmds_algorithm();
Algorithm mds_algorithm();
Algorithm sdmds_printed_algorithm();
Algorithm colouring_algorithm();
Algorithm colouring_global_algorithm();
Algorithm two_ds_algorithm();
Algorithm two_ds_printed_algorithm();

/// The priority-ordered kernels. A baseline whose rules allow the same moves gets them too.
HandTuned ordered_mis_kernel();
HandTuned ordered_colouring_kernel();

HandTuned lockstep_mis_kernel(bool has_tiebreak);
HandTuned lockstep_colouring_kernel();

inline std::vector<Schedule> every_rule_schedule() {
  return {Schedule::async, Schedule::lockstep, Schedule::exclusive, Schedule::stale};
}

}  // namespace ella::detail
