// Runs that never end.
#pragma once

#include "ella/harness/check/transitions.hpp"

namespace ella::detail {

/// Through states that are not legitimate. There must be one.
Path shortest_cycle(Packed start, Transitions& transitions);

/// For rules that throw dice. A trap is a set of states in each of which the daemon has a choice that stays in the set,
/// whatever the dice show. Every run ends with probability 1 exactly if there is none. Returns a cycle within one, or
/// nothing.
Path find_trap(Transitions& transitions, const VisitedTable& visited);

}  // namespace ella::detail
