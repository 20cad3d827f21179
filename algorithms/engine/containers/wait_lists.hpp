// Who waits for whom. A blocked node joins the list of the node that blocks it, and its thread goes on. Whoever settles
// that node wakes the list. So no thread waits, and no node is looked at in vain.
#pragma once

#include "ella/algorithms/engine/backend/launcher.hpp"

namespace ella::detail {

/// Linked lists, which a kernel uses in one of two ways.
///
/// In phases: a launch either adds or releases. Each node has one list, and no fence is needed.
/// Racing: a node may join a list while that is being closed. A hub has many lists, so that its lanes can share them,
/// and those that wait for it do not all meet at one word.
struct WaitLists {
  static constexpr Offset arcs_per_list = 16;
  /// In place of a list that takes no more.
  static constexpr Node closed = no_node - 1;

  KernelGraph graph;
  Node* heads;
  Node* next;
  /// The node that each one last waited for.
  Node* blockers;

  /// In phases. `has_races` says that other threads add too.
  ELLA_INLINE void add(Node i, Node blocker, bool has_races) const {
    blockers[i] = blocker;
    next[i] = has_races ? exchange(&heads[blocker], i) : heads[blocker];
    if (!has_races) heads[blocker] = i;
  }

  /// In phases. Calls `wake(i)` for each that waits for j, and empties the list.
  template <class Wake>
  ELLA_INLINE void release(Node j, const Wake& wake) const {
    if (heads[j] == no_node) return;
    wake_from(heads[j], wake);
    store(&heads[j], no_node);
  }

  /// Racing. Empties the lists of j.
  ELLA_INLINE void open(Node j, Lanes lanes) const {
    Node* lists = lists_of(j);
    lanes.each_index(list_count(j), [=](Node k) { store(&lists[k], no_node); });
  }

  /// Racing, for one lane. False if the blocker has been settled meanwhile; what that wrote can then be read.
  ELLA_INLINE bool try_add(Node i, Node blocker) const {
    Node* head = lists_of(blocker) + i % list_count(blocker);
    store(&blockers[i], blocker);
    for (Node first = load(head); first != closed; first = load(head)) {
      store(&next[i], first);
      release_fence();
      if (compare_exchange(head, first, i)) return true;
    }
    acquire_fence();
    return false;
  }

  /// Racing, after j is settled. Calls `wake(i)`, on any lane, for each that waits for it.
  template <class Wake>
  ELLA_INLINE void close(Node j, Lanes lanes, const Wake& wake) const {
    Node* lists = lists_of(j);
    release_fence();
    lanes.each_index(list_count(j), [&](Node k) {
      const Node first = exchange(&lists[k], Node{closed});
      if (first != no_node) acquire_fence();
      wake_from(first, wake);
    });
  }

 private:
  ELLA_INLINE Node* lists_of(Node j) const { return heads + j + graph.offset(j) / arcs_per_list; }
  ELLA_INLINE Node list_count(Node j) const { return static_cast<Node>(lists_of(j + 1) - lists_of(j)); }

  template <class Wake>
  ELLA_INLINE void wake_from(Node i, const Wake& wake) const {
    while (i != no_node) {
      const Node after = load(&next[i]);  // A node that is woken may join another list at once.
      wake(i);
      i = after;
    }
  }
};

class WaitListStorage {
 public:
  enum class Use { none, in_phases, racing };

  WaitListStorage(const Launcher& launcher, Use use) : launcher_(launcher) {
    if (use == Use::none) return;
    const Node nodes = launcher.graph().nodes;
    const Offset hub_lists = use == Use::racing ? launcher.arcs() / WaitLists::arcs_per_list : 0;
    heads_ = Array<Node>("ella::waiting::heads", nodes + hub_lists);
    next_ = Array<Node>("ella::waiting::next", nodes);
    blockers_ = Array<Node>("ella::waiting::blockers", nodes);
  }

  WaitLists lists() const { return {launcher_.graph(), heads_.data(), next_.data(), blockers_.data()}; }
  void empty_all() const { launcher_.fill(heads_.data(), heads_.size(), no_node); }

 private:
  const Launcher& launcher_;
  Array<Node> heads_;
  Array<Node> next_;
  Array<Node> blockers_;
};

}  // namespace ella::detail
