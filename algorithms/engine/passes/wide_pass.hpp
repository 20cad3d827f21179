// The ordered pass in the wide shape. A few sweeps try every unsettled node, which settles most of a graph with
// shuffled ids. Each node that is left then waits for its blocker, so that a long chain costs no more than its length.
#pragma once

#include "ella/algorithms/engine/containers/list_loop.hpp"
#include "ella/algorithms/engine/containers/wait_lists.hpp"
#include "ella/algorithms/engine/passes/visit_context.hpp"

namespace ella::detail {

template <class Pass>
struct WidePass {
  /// A thread goes on to a node that it has freed, for at most this many visits: the rest of its warp waits for it.
  static constexpr Node longest_run = 16;

  Pass pass;
  WaitLists waiting;
  Node hub_degree;

  ELLA_INLINE Count operator()(Node i, const ListStep& step, Lanes lanes) const {
    if (step.number == 0 && lanes.once([&] { return Word{pass.contains(i)}; }) == 0) return 0;
    VisitContext context{waiting.graph.nodes, false, lanes, 0, step.number < Pass::sweeps};
    if (step.number > Pass::sweeps)
      context.last_blocker = static_cast<Node>(lanes.once([&] { return Word{waiting.blockers[i]}; }));
    Node visits = 0;
    while (i != no_node) {
      const Node blocker = pass.visit(i, context);
      ++visits;
      if (context.is_sweep) {
        if (blocker != unblocked) keep_for_next_step(i, step, lanes);
        break;
      }
      if (blocker == unblocked) {
        i = wake_waiting(i, step, lanes, visits < longest_run);
        if (i != no_node) context.last_blocker = load(&waiting.blockers[i]);
      } else if (lanes.once([&] { return Word{waiting.try_add(i, blocker)}; }) != 0) {
        break;
      } else {
        context.last_blocker = blocker;
      }
    }
    step.note_visits(visits, lanes);
    return 0;
  }

  /// Only a node that the last sweep keeps can block another afterwards.
  ELLA_INLINE void keep_for_next_step(Node i, const ListStep& step, Lanes lanes) const {
    if (step.number + 1 == Pass::sweeps) waiting.open(i, lanes);
    lanes.write([&] { step.next.push(i); });
  }

  /// Returns one of them for this thread to go on to, or no_node. The others are for the next step.
  ELLA_INLINE Node wake_waiting(Node i, const ListStep& step, Lanes lanes, bool may_go_on) const {
    Node next = no_node;
    waiting.close(i, lanes, [&](Node freed) {
      if (may_go_on && !lanes.is_team() && next == no_node && waiting.graph.degree(freed) < hub_degree) {
        next = freed;
      } else {
        step.next.push(freed);
      }
    });
    return next;
  }
};

}  // namespace ella::detail
