// Loops that write something for each node of a row. Where a processor keeps loads behind stores of unknown address, as
// cloud hosts often make it, a plain loop runs one node at a time. These read four nodes before they visit any.
#pragma once

#include "ella/algorithms/parallel/portable.hpp"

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

/// Sets the bits of all nodes below `limit`, and to spare a second loop up to four more. One thread writes `bits`.
ELLA_INLINE void mark_at_least_below(Neighbours row, Node limit, Word* bits) {
  const auto mark = [bits](Node j) { store(&bits[j / 64], load(&bits[j / 64]) | bit_of(j)); };
  const std::size_t size = row.size();
  for (std::size_t k = 0; k < size; k += 4) {
    const Node first = row.first[k];
    const Node second = row.first[smaller(k + 1, size - 1)];
    const Node third = row.first[smaller(k + 2, size - 1)];
    const Node fourth = row.first[smaller(k + 3, size - 1)];
    mark(first), mark(second), mark(third), mark(fourth);
    if (fourth > limit) return;
  }
}

}  // namespace ella::detail
