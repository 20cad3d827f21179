// The rounds of the waves in the wide shape, as steps over lists on the device. Steps take turns: the nodes that are
// due look at their rows and act, and then those that closed wake the nodes that wait for them.
#pragma once

#include "ella/algorithms/engine/containers/list_loop.hpp"
#include "ella/algorithms/engine/containers/wait_lists.hpp"
#include "ella/algorithms/engine/passes/closer.hpp"

namespace ella::detail {

template <class Rule>
struct WaveStep {
  Rule rule;
  WaitLists waiting;
  NodeBits open;
  NodeBits lingering;
  /// All that have closed, whether or not they have been released yet.
  NodeBits closed;
  bool lingers;

  ELLA_INLINE Count operator()(Node i, const ListStep& step, Lanes lanes) const {
    step.note_visits(1, lanes);
    return step.number % 2 == 0 ? look(i, step, lanes) : release(i, step, lanes);
  }

  ELLA_INLINE Count look(Node i, const ListStep& step, Lanes lanes) const {
    if (!open.contains(i)) return 0;
    if (lingering.contains(i)) {
      lanes.write([&] { step.next.push(i); });
      return rule.has_acted(i) ? 0 : 1;
    }
    const Node last_blocker = static_cast<Node>(lanes.once([&] { return Word{waiting.blockers[i]}; }));
    const Node blocker = rule.blocker(i, step.number == 0, last_blocker, open, lanes);
    if (blocker != no_node) {
      lanes.write([&] { waiting.try_add(i, blocker); });
      return 0;
    }
    const Frontier closing{closed, step.next, waiting.graph.nodes};
    return rule.act(i, Closer{open, {}, closing, lingering, true, lanes});
  }

  /// A node that lingers goes round once more first.
  ELLA_INLINE Count release(Node j, const ListStep& step, Lanes lanes) const {
    if (lingers && lanes.once([&] { return Word{lingering.claim(j)}; }) != 0) {
      lanes.write([&] { step.next.push(j); });
      return 0;
    }
    lanes.write([&] { open.erase(j); });
    waiting.close(j, lanes, [&](Node i) {
      if (!closed.contains(i)) step.next.push(i);
    });
    return 0;
  }
};

}  // namespace ella::detail
