// What a visit of the ordered pass knows about the nodes above its own.
#pragma once

#include "ella/algorithms/engine/backend/lanes.hpp"

namespace ella::detail {

/// What a visit returns when it has settled its node.
inline constexpr Node unblocked = no_node;

/// For a pass whose caller counts the moves afterwards.
struct MovesAfterPass {
  ELLA_INLINE static Count move(Node /*i*/, Lanes /*lanes*/) { return 0; }
};

struct VisitContext {
  /// All nodes from here up are settled.
  Node horizon;
  /// All nodes above this one are settled, by this worker or before the horizon.
  bool is_leading;
  Lanes lanes;
  /// In the wide shape. If not 0, what the last visit returned, which may still block.
  Node last_blocker = 0;
  /// In the wide shape: whether a blocked node is simply tried again, so that a visit may return any node but 0.
  bool is_sweep = false;

  /// False only if no neighbour lies between i and the horizon. For a short row that takes a few vector comparisons,
  /// where a search would miss a branch. They may run on into the next row, which only errs towards true.
  ELLA_INLINE bool may_be_blocked(const KernelGraph& graph, Neighbours row, Node i) const {
    if (row.size() == 0) return false;
    if (is_device_code || row.size() > 32 || graph.targets + graph.offset(graph.nodes) - row.first < 8) return true;
    if (row.size() <= 8) return least_of_eight([=](std::size_t k) { return row.first[k] - i; }) < horizon - i;
    const Node* second = row.first + smaller<Node>(8, row.size() - 8);
    const Node* third = row.first + smaller<Node>(16, row.size() - 8);
    const Node* fourth = row.last - 8;
    const Node nearest = least_of_eight([=](std::size_t k) {
      return smaller(smaller(row.first[k] - i, second[k] - i), smaller(third[k] - i, fourth[k] - i));
    });
    return nearest < horizon - i;
  }

  /// Those of a node's higher neighbours that may block it, if it names the lowest blocker. Usually there are none.
  ELLA_INLINE Neighbours undecided(Neighbours higher) const {
    if (last_blocker != 0) return {higher.lower_bound(last_blocker), higher.last};
    if (higher.size() == 0 || higher[0] >= horizon) return {higher.first, higher.first};
    return higher.below(horizon);
  }
};

}  // namespace ella::detail
