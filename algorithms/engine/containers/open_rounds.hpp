// For rounds in the wide shape: which nodes are open, kept so that closing one does not change what the same round
// reads. A round then needs just one step.
#pragma once

#include "ella/algorithms/engine/backend/lanes.hpp"

namespace ella::detail {

struct OpenRounds {
  /// For each node the complement of its end, which is the first round in which it is not open. So 0 stands for no end,
  /// and of two ends the earlier is the greater.
  std::uint32_t* ends;
  /// From 0.
  Node round;

  static constexpr Node no_end = no_node;

  ELLA_INLINE Node end_of(Node i, Lanes lanes = Lanes()) const { return ~lanes.agree_on(&ends[i]); }
  ELLA_INLINE bool contains(Node i) const { return end_of(i) > round; }
  ELLA_INLINE Word bit(Node i) const { return Word{contains(i)}; }
  /// The first open node of a row, as `find_before` has it.
  template <bool FromTop>
  ELLA_INLINE Node find_before(Neighbours row, Node bound, Lanes lanes) const {
    return detail::find_before<FromTop>(
        row, lanes.is_team(), bound, [&](Node j) { return load(&ends[j]); },
        [&](Node /*j*/, std::uint32_t end) { return ~end > round; });
  }
  /// It is open for so many more rounds after this one, at most. True for the one thread that first gives it an end.
  ELLA_INLINE bool close(Node i, Node more_rounds = 0) const {
    return fetch_max(&ends[i], ~(round + 1 + more_rounds)) == 0;
  }
};

}  // namespace ella::detail
