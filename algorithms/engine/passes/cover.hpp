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
    const int worker = context.lanes.worker();
    if (covered.is_covered_by(worker, i)) return unblocked;
    const Neighbours row = graph.neighbours(i);
    if (!context.is_leading && context.may_be_blocked(graph, row, i)) {
      for (const Node j : context.undecided(row.above(i))) {
        if (is_candidate(j) && !covered.is_known_to(worker, j)) return j;
      }
    }
    covered.cover(row, covers_higher ? no_node : i, context.lanes);
    return unblocked;
  }
};

/// The same in the wide shape, which knows no horizon. So a node looks from the top of its row, where nodes settle
/// first.
struct WideCoverPass : CoverPass, MovesAfterPass {
  ELLA_INLINE Node visit(Node i, const VisitContext& context) const {
    const Lanes lanes = context.lanes;
    const Node last = context.last_blocker;
    const std::uint8_t* is_covered = covered.bytes();
    const Word flags = lanes.once([&] {
      const Node own = load(&is_covered[i]);
      return Word{own | Node{load(&is_covered[last != 0 ? last : i])} << 1};
    });
    if ((flags & 1) != 0) return unblocked;
    if (last != 0 && flags == 0) return last;
    const Neighbours row = graph.neighbours(i);
    const Node blocker = find_before<true>(
        last != 0 && row.size() > short_row ? row.below(last) : row, lanes.is_team(), i,
        [&](Node j) { return load(&is_covered[j]); },
        [&](Node j, std::uint8_t flag) { return flag == 0 && is_candidate(j); });
    if (blocker == no_node) covered.cover(row, covers_higher ? no_node : i, lanes);
    return blocker;
  }

  /// Reading such a row again costs less than a search for the place to go on from.
  static constexpr Node short_row = 16;
};

/// False if the time ran out.
bool run_cover_pass(const OrderedSchedule& schedule, const char* label, const CoverPass& pass, Budget& budget);

/// The pass on one host thread, which nothing can block. Without `candidates`, all nodes are.
void cover_alone(const KernelGraph& graph, const Word* candidates, Word* covered, bool covers_higher);

}  // namespace ella::detail
