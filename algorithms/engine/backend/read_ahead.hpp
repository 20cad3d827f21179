// Scans of a row for a GPU. A thread there waits hundreds of cycles for each read, so these make four before they look
// at any. With `is_warp`, all lanes make the call and share the row.
#pragma once

#include "ella/algorithms/engine/backend/warp_votes.hpp"

namespace ella::detail {

/// `visit(lane, a, b, c, d)` over the row. At its end a node may stand in for those that are missing.
template <class Visit>
ELLA_INLINE void by_fours(Neighbours row, bool is_warp, const Visit& visit) {
  const Node size = row.size();
  const auto visit_from = [&](Node lane, Node stride) {
    for (Node k = lane; k < size; k += 4 * stride) {
      const auto node = [&](Node ahead) { return row[k + ahead * stride < size ? k + ahead * stride : k]; };
      visit(lane, node(0), node(1), node(2), node(3));
    }
  };
  if (!is_warp) return visit_from(0, 1);
  on_lanes(~LaneMask{0}, [&](Node lane) { visit_from(lane, warp_lanes); });
}

/// The union of `bits_of(read(j))`.
template <class Read, class Bits>
ELLA_INLINE Word unite_reads(Neighbours row, bool is_warp, const Read& read, const Bits& bits_of) {
  if (!is_device_code) {
    Word all = 0;
    for (const Node j : row) all |= bits_of(read(j));
    return all;
  }
  PerLane<Word> parts;
  by_fours(row, is_warp, [&](Node lane, Node a, Node b, Node c, Node d) {
    const auto first = read(a), second = read(b), third = read(c), fourth = read(d);
    parts[lane] |= bits_of(first) | bits_of(second) | bits_of(third) | bits_of(fourth);
  });
  return !is_warp ? parts[0] : parts.reduce([](Word a, Word b) { return a | b; });
}

/// For a short visit that does no harm if it is repeated.
template <class Visit>
ELLA_INLINE void each_at_least_once(Neighbours row, bool is_warp, const Visit& visit) {
  by_fours(row, is_warp,
           [&](Node /*lane*/, Node a, Node b, Node c, Node d) { visit(a), visit(b), visit(c), visit(d); });
  // So that the warp's next visit sees these stores. No check should fail without it: a missed mark only costs another
  // attempt, and waking a node goes through `Lanes::once`.
  if (is_warp) sync_warp();
}

/// The highest node above `bound` for which `test(j, read(j))` holds, or no_node. It may read the bound too.
/// Unless `FromTop`, it is the lowest node below the bound.
template <bool FromTop, class Read, class Test>
ELLA_INLINE Node find_before(Neighbours row, bool is_warp, Node bound, const Read& read, const Test& test) {
  const int stride = is_warp ? warp_lanes : 1;
  const int last = static_cast<int>(row.size()) - 1;
  const auto earlier = [](Node a, Node b) { return FromTop ? larger(a, b) : smaller(a, b); };
  // Whether the search ends among four nodes from place k on, at one that passes or at the bound.
  const auto ends_from = [&](int k, Node& found) {
    const auto node = [&](int ahead) {
      const int place = smaller(k + ahead * stride, last);
      return earlier(row.first[FromTop ? last - place : place], bound);
    };
    const Node a = node(0), b = node(1), c = node(2), d = node(3);
    if (a == bound) return true;
    const auto first = read(a), second = read(b), third = read(c), fourth = read(d);
    const auto ends_at = [&](Node j, auto value) { return j == bound || (test(j, value) && (found = j, true)); };
    return ends_at(a, first) || ends_at(b, second) || ends_at(c, third) || ends_at(d, fourth);
  };
  Node found = bound;
  if (!is_warp) {
    for (int k = 0; k <= last && !ends_from(k, found);) k += 4;
  } else {
    PerLane<Node> own(bound);
    const auto any_ends = [&](int k) {
      return lanes_that(~LaneMask{0}, [&](Node lane) { return ends_from(k + static_cast<int>(lane), own[lane]); }) != 0;
    };
    for (int k = 0; k <= last && !any_ends(k);) k += 4 * stride;
    found = own.reduce(earlier);
  }
  return found == bound ? no_node : found;
}

struct Sifted {
  Word bits;
  Node kept;
};

/// As `unite_reads`, for a warp. It also copies to `kept` the nodes for which `keeps(read(j))`. That may be the row
/// itself.
template <class Read, class Bits, class Keeps>
ELLA_INLINE Sifted sift(Neighbours row, Node* kept, const Read& read, const Bits& bits_of, const Keeps& keeps) {
  constexpr Node depth = 4;
  const Node size = row.size();
  Node kept_size = 0;
  PerLane<Word> parts;
  for (Node first = 0; first < size; first += depth * warp_lanes) {
    PerLane<Node> nodes[depth];                // NOLINT(modernize-avoid-c-arrays)
    PerLane<decltype(read(0))> values[depth];  // NOLINT(modernize-avoid-c-arrays)
    on_lanes(~LaneMask{0}, [&](Node lane) {
      for (Node k = 0; k < depth; ++k) nodes[k][lane] = row[smaller(first + k * warp_lanes + lane, size - 1)];
      for (Node k = 0; k < depth; ++k) values[k][lane] = read(nodes[k][lane]);
      for (auto& value : values) parts[lane] |= bits_of(value[lane]);
    });
    sync_warp();  // All have read this stretch. As in `Lanes::write`, no check can fail without it.
    for (Node k = 0; k < depth; ++k) {
      const LaneMask filled = first_lanes(size - smaller(size, first + k * warp_lanes));
      const LaneMask staying = lanes_that(filled, [&](Node lane) { return keeps(values[k][lane]); });
      on_lanes(staying,
               [&](Node lane) { kept[kept_size + count_lanes(staying & (lane_bit(lane) - 1))] = nodes[k][lane]; });
      kept_size += count_lanes(staying);
    }
  }
  return {parts.reduce([](Word a, Word b) { return a | b; }), kept_size};
}

}  // namespace ella::detail
