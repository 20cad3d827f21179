// The kernels that `RuleKernel` launches.
#pragma once

#include "ella/algorithms/engine/distributed/rule_sweep.hpp"

namespace ella::detail {

template <class Rules>
struct CountNeighbours {
  RuleSweep<Rules> pass;

  ELLA_INLINE Count operator()(std::size_t begin, std::size_t end) const {
    for (auto i = static_cast<Node>(begin); i < end; ++i) {
      const StateChange<typename Rules::State> change{pass.ids[i], 0, pass.cache().states[i]};
      if (!Rules::is_counted(change.now)) continue;
      const Neighbours row = pass.graph.local.neighbours(i);
      for (Node k = 0; k < row.size(); ++k) pass.cache().recount(change, row[k], pass.graph.in_ids(row)[k]);
    }
    return 0;
  }
};

/// The nodes from `low` up to `limit`, counted from the end that the rules favour.
template <class Rules>
struct SweepStretch {
  RuleSweep<Rules> pass;
  Node low;
  Node limit;

  ELLA_INLINE Count operator()(std::size_t begin, std::size_t end) const {
    const RuleSweep<Rules> local = pass;  // A store of a byte could alias a member.
    const auto first = static_cast<Node>(Rules::favours_high_ids ? limit - end : low + begin);
    return local.sweep(first, first + static_cast<Node>(end - begin)).packed();
  }
};

/// Makes the proposed moves, and returns their number.
template <class Rules>
struct CommitEntries {
  RuleSweep<Rules> pass;
  bool is_exclusive;
  Count round;

  ELLA_INLINE Count operator()(std::size_t begin, std::size_t end) const {
    const auto view = pass.make_view();
    Appender dirtied(pass.dirty_list);
    Count moves = 0;
    for_each_listed(pass.graph.local, pass.proposals.words, 2, begin, end, [&](std::size_t k) {
      const std::uint32_t* entry = pass.proposals.words + 2 * k;
      if (is_exclusive && !pass.holds_highest_ticket(entry[0], round)) return;
      pass.move(view, entry[0], static_cast<typename Rules::State>(entry[1]), dirtied);
      ++moves;
    });
    return moves;
  }
};

template <class Rules>
struct SendDirty {
  RuleSweep<Rules> pass;
  Outbox outbox;
  bool renews_summaries;

  ELLA_INLINE Count operator()(std::size_t begin, std::size_t end) const {
    const auto view = pass.make_view();
    for (std::size_t k = begin; k < end; ++k) pass.send(view, pass.dirty_list.words[k], renews_summaries, outbox);
    if (view.has_expired()) pass.graph.locate.raise(RunCounters::is_late);
    return 0;
  }
};

template <class Rules>
struct ApplyUpdates {
  RuleSweep<Rules> pass;
  Updates updates;
  std::size_t width;

  ELLA_INLINE Count operator()(std::size_t begin, std::size_t end) const {
    const auto view = pass.make_view();
    Appender dirtied(pass.dirty_list);
    for_each_listed(pass.graph.local, updates.words, width, begin, end,
                    [&](std::size_t k) { pass.receive(view, updates.words + k * width, width == 3, dirtied); });
    return 0;
  }
};

}  // namespace ella::detail
