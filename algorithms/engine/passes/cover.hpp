// The pass at the heart of the tuned set kernels: greedy in priority order, in which a chosen node covers its
// neighbours. Only the rows of chosen nodes are read.
#pragma once

#include "ella/algorithms/engine/containers/covered.hpp"
#include "ella/algorithms/engine/passes/ordered.hpp"

namespace ella::detail {

/// A candidate is chosen if it is not covered once its higher candidates are settled. Nothing records the choice:
/// after the pass, the chosen are the candidates that are not covered. The result is the sequential greedy one, so
/// a second visit sets the same bits.
struct CoverPass {
  static constexpr Node sweeps = 5;
  static constexpr bool skips_isolated = true;

  KernelGraph graph;
  const Word* candidates;
  Covered covered;
  /// Higher neighbours need no cover where they all have it already.
  bool covers_higher;

  ELLA_INLINE Word word(std::size_t index) const { return candidates[index] & ~covered.word(index); }
  ELLA_INLINE bool is_candidate(Node i) const { return (candidates[i / 64] & bit_of(i)) != 0; }
  ELLA_INLINE bool contains(Node i) const { return is_candidate(i) && !covered.contains(i); }

  ELLA_INLINE Node visit(Node i, const VisitContext& context) const {
    const Lanes lanes = context.lanes;
    if (lanes.once([&] { return Word{covered.is_covered_by(lanes.worker(), i)}; }) != 0) return unblocked;
    const Neighbours row = graph.neighbours(i);
    if (!context.is_leading && context.may_be_blocked(graph, row, i)) {
      const auto may_be_open = [&](Node j) { return is_candidate(j) && !covered.is_known_to(lanes.worker(), j); };
      const Node blocker = lanes.find(context.undecided(row.above(i)), may_be_open);
      if (blocker != no_node) return blocker;
    }
    covered.cover(row, covers_higher ? no_node : i, lanes);
    return unblocked;
  }
};

}  // namespace ella::detail
