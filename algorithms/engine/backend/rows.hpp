// Loops over a row whose visits write. Where a processor keeps loads behind stores of unknown address, as cloud hosts
// often make it, a plain loop runs one node at a time. These read four nodes before they visit any.
#pragma once

#include "ella/algorithms/engine/backend/portable.hpp"

namespace ella::detail {

template <class Visit>
ELLA_INLINE void each_in_row(Neighbours row, const Visit& visit) {
  const Node* at = row.first;
  for (; !is_device_code && row.last - at >= 4; at += 4) {
    const Node first = at[0];
    const Node second = at[1];
    const Node third = at[2];
    const Node fourth = at[3];
    visit(first), visit(second), visit(third), visit(fourth);
  }
  for (; at != row.last; ++at) visit(*at);
}

/// Makes 64 tests without a branch, and then visits the nodes that passed.
template <class Test, class Visit>
ELLA_INLINE void each_in_row_that(Neighbours row, const Test& test, const Visit& visit) {
  for (Node first = 0; first < row.size(); first += 64) {
    Word passed = 0;
    for (Node k = 0; k < smaller<Node>(row.size() - first, 64); ++k) passed |= Word{test(row[first + k])} << k;
    for (; passed != 0; passed &= passed - 1) visit(row[first + static_cast<Node>(lowest_bit(passed))]);
  }
}

/// Visits all nodes below `limit`. To spare a second loop it may visit four more, and the last one repeatedly.
template <class Visit>
ELLA_INLINE void each_at_least_below(Neighbours row, Node limit, const Visit& visit) {
  const std::size_t size = row.size();
  for (std::size_t k = 0; k < size; k += 4) {
    const Node first = row.first[k];
    const Node second = row.first[smaller(k + 1, size - 1)];
    const Node third = row.first[smaller(k + 2, size - 1)];
    const Node fourth = row.first[smaller(k + 3, size - 1)];
    visit(first), visit(second), visit(third), visit(fourth);
    if (fourth > limit) return;
  }
}

/// On one thread. Unlike `Lanes::any`, it holds the test only once, which matters where such loops are nested.
ELLA_EITHER_SIDE
template <class Test>
ELLA_INLINE bool any_in_row(Neighbours row, const Test& test) {
  for (const Node j : row) {
    if (test(j)) return true;
  }
  return false;
}

}  // namespace ella::detail
