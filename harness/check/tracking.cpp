// The promises that a rule set makes to the tracked kernel, tested on one state and each single move from it.
#include <fmt/format.h>

#include <array>

#include "ella/harness/check/check.hpp"

namespace ella::detail {

std::optional<Counterexample> find_tracking_fault(const RuleModel& model, const Network& graph,
                                                  const GlobalState& state,
                                                  const std::vector<Move<RuleModel::State>>& moves) {
  std::array<std::uint8_t, RuleModel::most_nodes> statuses{};
  for (Node i = 0; i < graph.nodes; ++i) {
    statuses[i] = model.status(graph, state.data(), i);
    if (statuses[i] == 0 && moves[i].is_enabled()) {
      return {{Property::enabled_has_status,
               fmt::format("node {} is enabled, but its status is 0", i + 1),
               {{"start", state}}}};
    }
    if (model.counts_unseen(graph, i, state[i])) {
      return {{Property::changes_are_noticed,
               fmt::format("node {} adds to a count, though its state is 0 or is_counted denies it", i + 1),
               {{"start", state}}}};
    }
  }
  GlobalState next = state;
  for (Node mover = 0; mover < graph.nodes; ++mover) {
    for (int k = 0; k < moves[mover].writes; ++k) {
      const Node i = moves[mover].nodes[k];
      next[i] = moves[mover].states[k];
      for (Node j = 0; j < graph.nodes; ++j) {
        if (j == i || model.status(graph, next.data(), j) == statuses[j] ||
            model.notices(graph, state.data(), j, statuses[j], i, next[i]))
          continue;
        return {{Property::changes_are_noticed,
                 fmt::format("this changes the status of node {} unseen: a status may depend on the node's state and "
                             "counts, or without counters on its neighbours' states, as far as may_change_status says",
                             j + 1),
                 {{"start", state}, {fmt::format("node {} changes", i + 1), next}}}};
      }
      next[i] = state[i];
    }
  }
  return std::nullopt;
}

}  // namespace ella::detail
