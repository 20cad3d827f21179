// The pass at the heart of the tuned set kernels: greedy in priority order, in which a chosen node covers its
// neighbours. Only the rows of chosen nodes are read.
#pragma once

#include "ella/algorithms/engine/parallel/covered.hpp"
#include "ella/algorithms/engine/schedules/ordered.hpp"

namespace ella::detail {

/// A candidate is chosen if it is not covered once its higher candidates are settled. Nothing records the choice:
/// after the pass, the chosen are the candidates that are not covered. The result is the sequential greedy one, so
/// a second visit sets the same bits.
struct CoverPass {
  Adjacency graph;
  const Word* candidates;
  Covered covered;
  /// Higher neighbours need no cover where they all have it already.
  bool covers_higher;

  ELLA_INLINE Word word(std::size_t index) const { return candidates[index] & ~covered.word(index); }

  ELLA_INLINE bool visit(Node i, const Turn& turn) const {
    const Word* own = covered.plane_of(turn.lanes.worker());
    if (turn.lanes.once([&] { return load(&own[i / 64]) & bit_of(i); }) != 0) return true;
    const Neighbours row = graph.neighbours(i);
    if (!turn.is_leading && turn.may_be_blocked(graph, row, i)) {
      const auto is_open = [&](Node j) { return (word(j / 64) & bit_of(j)) != 0; };
      if (turn.lanes.any(turn.undecided(row.above(i)), is_open)) return false;
    }
    covered.cover(row, covers_higher ? no_node : i, turn.lanes);
    return true;
  }
};

}  // namespace ella::detail
