// The ordered pass in the wide shape. A few sweeps try every unsettled node, each a few times over, which settles most
// of a graph with shuffled ids. Each node that is left then waits for its blocker, so that a long chain costs no more
// than its length.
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

  ELLA_INLINE Count operator()(Node i, const ListStep& step, Lanes lanes, Attempt& attempt) const {
    if (step.number == 0 && attempt.note == 0 && lanes.once([&] { return Word{pass.contains(i)}; }) == 0) return 0;
    VisitContext context{waiting.graph.nodes, false, lanes, attempt.note, step.is_sweep()};
    if (context.is_sweep) return sweep(i, context, step, attempt);
    if (step.number > step.sweeps) context.last_blocker = lanes.agree_on(&waiting.blockers[i]);
    return settle_or_wait(i, context, step);
  }

  ELLA_INLINE Count sweep(Node i, const VisitContext& context, const ListStep& step, Attempt& attempt) const {
    step.note_visits(1, context.lanes);
    const Node blocker = pass.visit(i, context);
    if (blocker == unblocked) return pass.move(i, context.lanes);
    if (!attempt.is_last) {
      attempt.repeat(blocker);
      return 0;
    }
    // Only a node that the last sweep keeps can block another afterwards.
    if (step.is_last_sweep()) waiting.open(i, context.lanes);
    context.lanes.write([&] { step.next.push(i); });
    return 0;
  }

  ELLA_INLINE Count settle_or_wait(Node i, VisitContext context, const ListStep& step) const {
    const Lanes lanes = context.lanes;
    Node visits = 0;
    Count moves = 0;
    while (i != no_node) {
      const Node blocker = pass.visit(i, context);
      ++visits;
      if (blocker == unblocked) {
        moves += pass.move(i, lanes);
        i = wake_waiting(i, step, lanes, visits < longest_run);
        if (i != no_node) context.last_blocker = load(&waiting.blockers[i]);
      } else if (lanes.once([&] { return Word{waiting.try_add(i, blocker)}; }) != 0) {
        break;
      } else {
        context.last_blocker = blocker;
      }
    }
    step.note_visits(visits, lanes);
    return moves;
  }

  /// Returns one of them for this thread to go on to, or no_node. The others are for the next step.
  ELLA_INLINE Node wake_waiting(Node i, const ListStep& step, Lanes lanes, bool may_go_on) const {
    Node next = no_node;
    waiting.close(i, lanes, [&](Node freed) {
      if (may_go_on && !lanes.is_team() && next == no_node && !step.next.scheduler.is_hub(freed)) {
        next = freed;
      } else {
        step.next.push(freed);
      }
    });
    return next;
  }
};

}  // namespace ella::detail
