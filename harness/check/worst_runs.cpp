#include "ella/harness/check/worst_runs.hpp"

#include <algorithm>

namespace ella::detail {
namespace {

bool is_subset(NodeSet part, NodeSet whole) { return (part & ~whole) == 0; }

void add_if_maximal(std::vector<NodeSet>& sets, NodeSet added) {
  if (std::any_of(sets.begin(), sets.end(), [&](NodeSet set) { return is_subset(added, set); })) return;
  sets.erase(std::remove_if(sets.begin(), sets.end(), [&](NodeSet set) { return is_subset(set, added); }), sets.end());
  sets.push_back(added);
}

std::uint32_t count_of(NodeSet nodes) { return static_cast<std::uint32_t>(__builtin_popcount(nodes)); }

}  // namespace

// Until `finish`, the tally's rounds are the most of any successor, and its sets are those that allow one more than
// that.
void WorstRuns::add_step(Tally& tally, NodeSet movers, const Visited& next) const {
  RunCosts& worst = tally.worst;
  worst[RunCost::moves] = std::max(worst[RunCost::moves], next.worst[RunCost::moves] + count_of(movers));
  worst[RunCost::steps] = std::max(worst[RunCost::steps], next.worst[RunCost::steps] + 1);
  if (next.worst[RunCost::rounds] < worst[RunCost::rounds]) return;
  if (next.worst[RunCost::rounds] > worst[RunCost::rounds]) tally.short_rounds.clear();
  worst[RunCost::rounds] = next.worst[RunCost::rounds];
  const NodeSet settled = movers | ~next.enabled;
  for (const NodeSet* set = &lists_[next.short_rounds];; ++set) {
    add_if_maximal(tally.short_rounds, (*set | settled) & tally.enabled);
    if (*set == 0) return;
  }
}

void WorstRuns::finish(const Tally& tally, Visited& visited) {
  visited.worst = tally.worst;
  visited.enabled = tally.enabled;
  if (tally.short_rounds.empty()) return;
  if (tally.short_rounds[0] == tally.enabled) {
    ++visited.worst[RunCost::rounds];
    return;
  }
  visited.short_rounds = static_cast<std::uint32_t>(lists_.size());
  lists_.insert(lists_.end(), tally.short_rounds.begin(), tally.short_rounds.end());
  lists_.push_back(0);
}

std::uint32_t WorstRuns::rounds_from(const Visited& next, NodeSet owing) const {
  const NodeSet* set = &lists_[next.short_rounds];
  while (*set != 0 && !is_subset(owing, *set)) ++set;
  return next.worst[RunCost::rounds] + (is_subset(owing, *set) ? 1 : 0);
}

std::vector<TraceStep> WorstRuns::trace(Packed start, RunCost cost, Transitions& transitions,
                                        VisitedTable& visited) const {
  Path run = {{start, 0}};
  std::vector<std::size_t> round_ends;
  NodeSet owing = visited[start].enabled;
  for (std::uint32_t left = visited[start].worst[cost]; left > 0;) {
    const auto owing_after = [&](Transition step) { return owing & ~step.movers & visited[step.to].enabled; };
    const auto is_worst = [&](Transition step) {
      const Visited& next = visited[step.to];
      return left == (cost == RunCost::rounds
                          ? rounds_from(next, owing_after(step))
                          : next.worst[cost] + (cost == RunCost::moves ? count_of(step.movers) : 1));
    };
    const std::vector<Transition> steps = transitions.successors(run.back().to);
    const auto step = std::find_if(steps.begin(), steps.end(), is_worst);
    if (step == steps.end()) refuse_nondeterminism("the worst run could not be repeated");
    const Visited& next = visited[step->to];
    owing = owing_after(*step);
    if (owing == 0 || cost != RunCost::rounds) left = next.worst[cost];
    if (owing == 0) owing = next.enabled, round_ends.push_back(run.size());
    run.push_back(*step);
  }
  std::vector<TraceStep> described = transitions.describe(run);
  for (std::size_t k = 0; k < round_ends.size(); ++k)
    described[round_ends[k]].action += "; round " + std::to_string(k + 1) + " ends";
  return described;
}

}  // namespace ella::detail
