// The most moves, steps and rounds from each state, worked out from those of its successors.
//
// Rounds depend on more than the state: on which nodes still owe the current round a move. From a state in mid-round, a
// run has as many rounds as from that state afresh, or one more. So each state keeps its "short rounds": the greatest
// sets of owing nodes that allow one more. Any subset of such a set does too.
#pragma once

#include "ella/harness/check/transitions.hpp"

namespace ella::detail {

class WorstRuns {
 public:
  /// Gathers a state's successors.
  struct Tally {
    NodeSet enabled = 0;
    RunCosts worst{};
    std::vector<NodeSet> short_rounds{};
  };

  void add_step(Tally& tally, NodeSet movers, const Visited& next) const;
  void finish(const Tally& tally, Visited& visited);

  /// A run from `start` with the most of that cost. Each round's end is marked in the trace.
  std::vector<TraceStep> trace(Packed start, RunCost cost, Transitions& transitions, VisitedTable& visited) const;

 private:
  /// If these nodes still owe a move on reaching `next`.
  std::uint32_t rounds_from(const Visited& next, NodeSet owing) const;

  /// Lists of sets, each ended by 0. The first is empty.
  std::vector<NodeSet> lists_ = {0};
};

}  // namespace ella::detail
