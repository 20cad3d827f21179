// Which nodes of a rank have yet to settle, and who waits for whom.
#pragma once

#include "ella/algorithms/engine/distributed/device_part.hpp"

namespace ella::detail {

/// What visits and sweeps count, in one sum.
struct VisitResult {
  static constexpr Count one_move = 1;
  static constexpr Count one_waiting = Count{1} << 32;
};

/// What every rule works on.
struct PartState {
  KernelGraph graph;
  NodeBits owned;
  NodeBits shared;
  /// The nodes that have yet to settle, ghosts too. Bits fit in the cache where bytes do not.
  NodeBits open;
  Value* states = nullptr;
  /// A byte for each node, of the rule's own meaning.
  std::uint8_t* marks = nullptr;
  /// Each node's first watcher, and each watcher's next; plus one, so that 0 is none. Until there are watchers,
  /// `nexts` has the blockers.
  Node* heads = nullptr;
  Node* nexts = nullptr;
  bool has_races = false;
  bool has_watchers = false;
  bool has_all_sweeps = false;

  /// True if it was open. What the node has written before is then seen by whoever finds it closed.
  ELLA_INLINE bool close(Node i) const {
    Word* word = &open.words[i / 64];
    const Word old = has_races ? (release_fence(), fetch_and(word, ~bit_of(i))) : *word;
    if (!has_races) *word = old & ~bit_of(i);
    return (old & bit_of(i)) != 0;
  }

  /// The lowest node of a row that passes a test of `open`, or no_node. What closed nodes wrote can then be read.
  template <class Test>
  ELLA_INLINE static Node first_blocker(Neighbours row, const Test& is_blocker) {
    const Node found = Lanes().find(row, is_blocker);
    acquire_fence();
    return found;
  }
  ELLA_INLINE Node first_open(Neighbours row) const {
    return first_blocker(row, [&](Node j) { return open.contains(j); });
  }

  ELLA_INLINE Count wait(Node i, Node blocker) const {
    if (!has_watchers) {
      nexts[i] = blocker;
    } else if (has_races) {
      nexts[i] = exchange(&heads[blocker], i + 1);
    } else {
      nexts[i] = heads[blocker];
      heads[blocker] = i + 1;
    }
    return VisitResult::one_waiting;
  }
  /// For a loop over entries that begin with a node, and that is at entry k.
  ELLA_INLINE void fetch_watchers(const Node* entries, std::size_t k, std::size_t end, std::size_t width) const {
    if (!has_watchers) return;
    if (k + 16 < end) prefetch(&heads[entries[(k + 16) * width] & Updates::node_mask]);
    if (k + 8 < end) prefetch(&nexts[larger<Node>(load(&heads[entries[(k + 8) * width] & Updates::node_mask]), 1) - 1]);
  }
  ELLA_INLINE void release(Node blocker, Appender& ready) const {
    if (!has_watchers || heads[blocker] == 0) return;
    for (Node next = heads[blocker]; next != 0; next = nexts[next - 1]) ready.push(next - 1);
    store(&heads[blocker], 0);
  }
};

}  // namespace ella::detail
