#pragma once

#include "ella/inputs/base/types.hpp"

namespace ella::detail {

/// The sorted rows of a `ChangingGraph`, until its next change. It owns nothing.
struct ChangingRows {
  static constexpr int degree_bits = 30;
  static constexpr Offset most_entries = Offset{1} << (64 - degree_bits);

  Node nodes = 0;
  /// Where each row begins, and its degree, in one word.
  const Word* places = nullptr;
  const Node* targets = nullptr;

  ELLA_INLINE static Word place_of(Offset begin, Node degree) { return begin << degree_bits | degree; }
  ELLA_INLINE Offset offset(Node i) const { return places[i] >> degree_bits; }
  ELLA_INLINE const void* offset_address(Node i) const { return places + i; }
  ELLA_INLINE Node degree(Node i) const { return static_cast<Node>(places[i] % bit_of(degree_bits)); }
  ELLA_INLINE Neighbours neighbours(Node i) const { return {targets + offset(i), targets + offset(i) + degree(i)}; }
};

}  // namespace ella::detail
