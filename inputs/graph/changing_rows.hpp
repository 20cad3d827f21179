#pragma once

#include "ella/inputs/base/types.hpp"

namespace ella::detail {

class RowBacklogs;

/// The sorted rows of a `ChangingGraph`, until its next change. It owns nothing.
struct ChangingRows {
  static constexpr int degree_bits = 30;
  static constexpr Offset most_entries = Offset{1} << (64 - degree_bits);
  /// Only a row of so many entries can have a backlog. Below, a shift costs no more than an entry there.
  static constexpr Node long_row = 4096;
  static constexpr Node free_entry = no_node;

  Node nodes = 0;
  /// Where each row begins, and how many entries it has, in one word.
  Word* places = nullptr;
  Node* targets = nullptr;
  /// Null unless long rows have changes that wait. Reading such a row sorts them in, so it is for one thread.
  RowBacklogs* backlogs = nullptr;

  ELLA_INLINE static Word place_of(Offset begin, Node degree) { return begin << degree_bits | degree; }
  ELLA_INLINE Offset offset(Node i) const { return places[i] >> degree_bits; }
  ELLA_INLINE const void* offset_address(Node i) const { return places + i; }
  ELLA_INLINE Node entries(Node i) const { return static_cast<Node>(places[i] % bit_of(degree_bits)); }
  ELLA_INLINE bool is_long(Node i) const { return entries(i) >= long_row; }

  ELLA_INLINE Node degree(Node i) const {
#ifndef ELLA_DEVICE_CODE
    if (backlogs != nullptr && is_long(i)) return entries(i) - erased_entries(i);
#endif
    return entries(i);
  }
  ELLA_INLINE Neighbours neighbours(Node i) const {
#ifndef ELLA_DEVICE_CODE
    if (backlogs != nullptr && is_long(i)) sort_in_backlog(i);
#endif
    return {targets + offset(i), targets + offset(i) + entries(i)};
  }
  /// Its long rows may be out of order, and have a few neighbours that were erased. That does for fetching ahead.
  ChangingRows as_stored() const { return {nodes, places, targets}; }

  Node erased_entries(Node i) const;
  void sort_in_backlog(Node i) const;
};

}  // namespace ella::detail
