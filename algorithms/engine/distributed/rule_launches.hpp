// The kernels that `RuleKernel` launches.
#pragma once

#include "ella/algorithms/engine/distributed/rule_sweep.hpp"

namespace ella::detail {

template <class Rules>
struct CountNeighbours {
  RuleSweep<Rules> pass;

  ELLA_INLINE Count operator()(std::size_t begin, std::size_t end) const {
    for (auto i = static_cast<Node>(begin); i < end; ++i) {
      const typename Rules::State state = pass.cache.states[i];
      if (!Rules::is_counted(state)) continue;
      const Neighbours row = pass.graph.local.neighbours(i);
      for (Node k = 0; k < row.size(); ++k) pass.recount(pass.ids[i], 0, state, row[k], pass.graph.in_ids(row)[k]);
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
    return local.sweep(first, first + static_cast<Node>(end - begin));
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
    for (std::size_t k = begin; k < end; ++k) {
      const std::uint32_t* entry = pass.proposals.words + 2 * k;
      if (k + 4 < end) prefetch_row(pass.graph.local, entry[8]);
      if (is_exclusive && !pass.holds_highest_ticket(entry[0], round)) continue;
      pass.move(view, entry[0], static_cast<typename Rules::State>(entry[1]), dirtied);
      ++moves;
    }
    return moves;
  }
};

template <class Rules>
struct SendDirty {
  RuleSweep<Rules> pass;
  EntryList update_list;
  bool renews_summaries;

  ELLA_INLINE Count operator()(std::size_t begin, std::size_t end) const {
    const auto view = pass.make_view();
    Appender updates(update_list);
    for (std::size_t k = begin; k < end; ++k) pass.send(view, pass.dirty_list.words[k], renews_summaries, updates);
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
    for (std::size_t k = begin; k < end; ++k) {
      if (k + 8 < end) prefetch(pass.graph.local.offset_address(updates.words[(k + 8) * width]));
      if (k + 4 < end) prefetch_row(pass.graph.local, updates.words[(k + 4) * width]);
      pass.receive(view, updates.words + k * width, width == 3, dirtied);
    }
    return 0;
  }
};

}  // namespace ella::detail
