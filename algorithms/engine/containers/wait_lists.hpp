// Who waits for whom, in the wide shape. A blocked node leaves its name with the node that blocks it, and its thread
// ends. Whoever settles that node takes the names. So no thread waits, and no node is looked at in vain.
#pragma once

#include "ella/algorithms/engine/backend/launcher.hpp"

namespace ella::detail {

/// Linked lists. A hub has many, so that its lanes can share them, and its watchers do not all meet at one word.
struct Watchers {
  static constexpr Offset arcs_per_list = 16;
  /// In place of a list that takes no more.
  static constexpr Node closed = no_node - 1;

  KernelGraph graph;
  Node* heads;
  Node* next;
  /// The node that each one last waited for.
  Node* watched;

  ELLA_INLINE Node* lists_of(Node j) const { return heads + j + graph.offset(j) / arcs_per_list; }
  ELLA_INLINE Node list_count(Node j) const { return static_cast<Node>(lists_of(j + 1) - lists_of(j)); }

  ELLA_INLINE void open(Node j, Lanes lanes) const {
    Node* lists = lists_of(j);
    lanes.each_index(list_count(j), [=](Node k) { store(&lists[k], no_node); });
  }

  /// For one lane. False if j has been settled meanwhile; what that wrote can then be read.
  ELLA_INLINE bool enlist(Node i, Node j) const {
    Node* head = lists_of(j) + i % list_count(j);
    store(&watched[i], j);
    for (Node first = load(head); first != closed; first = load(head)) {
      store(&next[i], first);
      release_fence();
      if (compare_exchange(head, first, i)) return true;
    }
    acquire_fence();
    return false;
  }

  /// After j is settled. Calls `release(i)`, on any lane, for each of its watchers.
  template <class Release>
  ELLA_INLINE void close(Node j, Lanes lanes, const Release& release) const {
    Node* lists = lists_of(j);
    release_fence();
    lanes.each_index(list_count(j), [&](Node k) {
      Node i = exchange(&lists[k], Node{closed});
      if (i != no_node) acquire_fence();
      while (i != no_node) {
        const Node after = load(&next[i]);
        release(i);
        i = after;
      }
    });
  }
};

class WatchersStorage {
 public:
  /// It holds no memory unless the shape is wide.
  explicit WatchersStorage(const Launcher& launcher) : launcher_(launcher) {
    if (!launcher.shape().wide) return;
    const Node nodes = launcher.graph().nodes;
    heads_ = Array<Node>("ella::watchers::heads", nodes + launcher.arcs() / Watchers::arcs_per_list);
    next_ = Array<Node>("ella::watchers::next", nodes);
    watched_ = Array<Node>("ella::watchers::watched", nodes);
  }

  Watchers watchers() const { return {launcher_.graph(), heads_.data(), next_.data(), watched_.data()}; }
  void open_all() const { launcher_.fill(heads_.data(), heads_.size(), no_node); }

 private:
  const Launcher& launcher_;
  Array<Node> heads_;
  Array<Node> next_;
  Array<Node> watched_;
};

}  // namespace ella::detail
