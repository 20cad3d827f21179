// The rounds of the waves in the wide shape, as steps over lists on the device. The first rounds are sweeps, in which
// every open node looks whether it is still blocked. After those it joins its blocker's wait list instead. A round in
// which nodes close others then takes two steps: first the due nodes look and act, and then those that closed wake
// the nodes that wait for them.
#pragma once

#include "ella/algorithms/engine/containers/list_loop.hpp"
#include "ella/algorithms/engine/containers/open_rounds.hpp"
#include "ella/algorithms/engine/containers/wait_lists.hpp"
#include "ella/algorithms/engine/passes/closer.hpp"

namespace ella::detail {

/// As `Closer`.
struct WideCloser {
  OpenRounds open;
  bool lingers;
  /// Whether those that close go on this list, to be released.
  bool is_listed;
  NextList closing;
  Lanes lanes;

  ELLA_INLINE void close(Node i) const {
    lanes.write([&] { close_one(i); });
  }
  ELLA_INLINE void close(Neighbours row, Node limit = no_node) const {
    const auto close_each = [&](Node j) { close_one(j); };
    if (lanes.is_team()) return lanes.each(row.below(limit), close_each);
    // Apart, so that this loop does not wait for what its atomics return.
    if (!is_listed) return each_at_least_below(row, limit, [&](Node j) { open.close(j, Node{lingers}); });
    lanes.each(row, close_each);
  }

 private:
  ELLA_INLINE void close_one(Node j) const {
    if (!is_listed) return void(open.close(j, Node{lingers}));
    if (open.close(j, Node{lingers})) closing.push(j);
  }
};

template <class Rule>
struct WaveStep {
  Rule rule;
  WaitLists waiting;
  std::uint32_t* ends;
  Closes closes;

  ELLA_INLINE Count operator()(Node i, const ListStep& step, Lanes lanes, Attempt& /*attempt*/) const {
    step.note_visits(1, lanes);
    const Node paired_steps = closes == Closes::itself ? 0 : step.number - smaller(step.number, step.sweeps);
    const OpenRounds open{ends, step.number - (paired_steps + 1) / 2};
    if (paired_steps % 2 == 1) return release(i, open, step, lanes), 0;
    const Node end = open.end_of(i, lanes);
    if (end == OpenRounds::no_end) return look(i, open, step, lanes);
    return closes == Closes::rows_that_linger && end > open.round ? linger(i, end, open, step, lanes) : 0;
  }

 private:
  ELLA_INLINE Count look(Node i, OpenRounds open, const ListStep& step, Lanes lanes) const {
    const bool is_sweep = step.is_sweep();
    const Node last = step.number > 0 ? lanes.agree_on(&waiting.blockers[i]) : 0;
    const bool is_still_blocked =
        step.number > 0 && step.number <= step.sweeps && open.end_of(last, lanes) > open.round;
    const Node blocker = is_still_blocked ? last : rule.blocker(i, step.number == 0, last, open, lanes);
    if (blocker == no_node) {
      const bool wakes_at_once = closes == Closes::itself;
      const Count moves = rule.act(
          i, WideCloser{open, closes == Closes::rows_that_linger, !is_sweep && !wakes_at_once, step.next, lanes});
      if (!is_sweep && wakes_at_once) waiting.close(i, lanes, [&](Node freed) { step.next.push(freed); });
      return moves;
    }
    if (is_sweep) {
      if (!is_still_blocked) lanes.write([&] { store(&waiting.blockers[i], blocker); });
      keep_for_next_round(i, step, lanes);
    } else {
      lanes.write([&] {
        if (!waiting.try_add(i, blocker)) step.next.push(i);
      });
    }
    return 0;
  }

  /// For a node that closed in the round before, or that a neighbour has just closed.
  ELLA_INLINE Count linger(Node i, Node end, OpenRounds open, const ListStep& step, Lanes lanes) const {
    const bool is_sweep = step.is_sweep();
    if (end > open.round + 1) {
      if (is_sweep) keep_for_next_round(i, step, lanes);
      return 0;
    }
    if (!is_sweep) lanes.write([&] { step.next.push(i); });
    return rule.has_acted(i) ? 0 : 1;
  }

  /// Only a node that the last sweep keeps can block another afterwards.
  ELLA_INLINE void keep_for_next_round(Node i, const ListStep& step, Lanes lanes) const {
    if (step.is_last_sweep()) waiting.open(i, lanes);
    lanes.write([&] { step.next.push(i); });
  }

  /// A node that lingers goes round once more first.
  ELLA_INLINE void release(Node j, OpenRounds open, const ListStep& step, Lanes lanes) const {
    if (open.end_of(j, lanes) > open.round + 1) return lanes.write([&] { step.next.push(j); });
    waiting.close(j, lanes, [&](Node i) {
      if (open.end_of(i) == OpenRounds::no_end) step.next.push(i);
    });
  }
};

}  // namespace ella::detail
