// What the hand-tuned kernels keep for the nodes of a rank.
#pragma once

#include "ella/algorithms/engine/containers/wait_lists.hpp"
#include "ella/algorithms/engine/distributed/outbox.hpp"

namespace ella::detail {

/// What visits have done.
struct VisitResult {
  Count moves = 0;
  Count blocked = 0;

  ELLA_INLINE Count packed() const { return pack_counts(moves, blocked); }
  static VisitResult unpack(Count sum) { return {packed_field<2>(sum, 0), packed_field<2>(sum, 1)}; }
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
  /// Until `has_wait_lists`, a node only notes its blocker there.
  WaitLists waiting{};
  Outbox outbox{};
  bool has_races = false;
  bool has_wait_lists = false;
  /// Whether `prepare` found any node away from the clean start.
  bool has_dirty_start = false;
  /// Whether many of the last visits had to wait.
  bool expects_blockers = false;

  /// True if it was open. What the node has written before is then seen by whoever finds it closed.
  ELLA_INLINE bool close(Node i) const {
    Word* word = &open.words[i / 64];
    const Word old = has_races ? (release_fence(), fetch_and(word, ~bit_of(i))) : *word;
    if (!has_races) *word = old & ~bit_of(i);
    return (old & bit_of(i)) != 0;
  }

  /// As `NodeBits` has them, but a lone thread is spared the locked instruction.
  ELLA_INLINE bool claim(NodeBits set, Node i) const {
    if (has_races) return set.claim(i);
    return !set.contains(i) && (set.words[i / 64] |= bit_of(i)) != 0;
  }
  ELLA_INLINE void drop(NodeBits set, Node i) const {
    has_races ? set.erase(i) : void(set.words[i / 64] &= ~bit_of(i));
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

  ELLA_INLINE VisitResult wait(Node i, Node blocker) const {
    has_wait_lists ? waiting.add(i, blocker, has_races) : void(waiting.blockers[i] = blocker);
    return {0, 1};
  }
  /// For a loop over entries that begin with a node, and that is at entry k.
  ELLA_INLINE void fetch_wait_lists(const Node* entries, std::size_t k, std::size_t end, std::size_t width) const {
    if (!has_wait_lists) return;
    const auto head = [&](std::size_t at) { return &waiting.heads[entries[at * width] & Updates::node_mask]; };
    fetch_ahead(k, end, ahead<16>([&](std::size_t at) { prefetch(head(at)); }),
                ahead<8>([&](std::size_t at) { prefetch(&waiting.next[smaller(load(head(at)), graph.nodes - 1)]); }));
  }
  ELLA_INLINE void release(Node blocker, Appender& ready) const {
    if (has_wait_lists) waiting.release(blocker, [&](Node i) { ready.push(i); });
  }
};

}  // namespace ella::detail
