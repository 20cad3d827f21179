// What a rule of the waves is given. The wide shape's own rounds have their closer in wide_waves.hpp.
#pragma once

#include "ella/algorithms/engine/containers/covered.hpp"
#include "ella/algorithms/engine/containers/frontier.hpp"

namespace ella::detail {

/// Whom an act closes. With `rows_that_linger`, a node that closes goes on blocking others for one more round.
enum class Closes { itself, rows, rows_that_linger };

/// A row of this many nodes is long.
inline constexpr Node long_blocked_row = 32;

/// Notes the nodes that close. They stay open until the round is over.
struct Closer {
  NodeBits open;
  Covered closed;
  /// With lists, in place of `closed`.
  Frontier closing;
  NodeBits lingering;
  bool has_lists;
  Lanes lanes;

  ELLA_INLINE void close(Node i) const {
    lanes.write([&] { has_lists ? list(i) : closed.cover(i, lanes); });
  }
  /// Those below `limit`, and perhaps others.
  ELLA_INLINE void close(Neighbours row, Node limit = no_node) const {
    if (!has_lists) return closed.cover(row, limit, lanes);
    lanes.each(row, [&](Node j) { list(j); });
  }

 private:
  ELLA_INLINE void list(Node j) const {
    if (open.contains(j) && !lingering.contains(j)) closing.insert(j);
  }
};

}  // namespace ella::detail
