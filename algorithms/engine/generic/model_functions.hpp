// From a rule set to the functions of its `RuleModel`.
#pragma once

#include <string>
#include <vector>

#include "ella/algorithms/engine/generic/tracked_cache.hpp"
#include "ella/algorithms/engine/model/rule_model.hpp"
#include "ella/algorithms/engine/model/state_codec.hpp"

namespace ella::detail {

/// Plain pointers, which are quick to compile. `RuleModel` says what each is for.
struct ModelFunctions {
  using Wide = RuleModel::State;

  Move<Wide> (*step)(const Network&, const Wide*, Node, const GuardProbe&) = nullptr;
  Wide (*without_neighbour)(Wide, Node) = nullptr;
  std::vector<Wide> (*states)(const Network&, Node) = nullptr;
  Wide (*at_rest)(const Network&, const Value*, Node) = nullptr;
  std::string (*show)(Wide) = nullptr;
  bool (*is_legitimate)(const Network&, const Wide*, const GuardProbe&) = nullptr;
  std::uint8_t (*status)(const Network&, const Wide*, Node, const GuardProbe&) = nullptr;
  bool (*notices)(const Network&, const Wide*, Node, std::uint8_t, Node, Wide) = nullptr;
  bool (*counts_unseen)(const Network&, Node, Wide) = nullptr;
};

/// Reads wide states as the rules' own.
template <class State>
struct NarrowingReads {
  static constexpr bool is_cached = false;
  const RuleModel::State* wide;
  ReadLog* log;
  DiceScript* script;
  const std::uint8_t* statuses;

  ELLA_INLINE State operator()(Node j) const {
    if (log != nullptr) log->note(j);
    return static_cast<State>(wide[j]);
  }
};

template <class State>
ELLA_INLINE DiceScript* dice_script_of(const NarrowingReads<State>& reads) {
  return reads.script;
}

template <class State>
ELLA_INLINE const std::uint8_t* kept_status_of(const NarrowingReads<State>& reads, Node j, Node nodes) {
  if (reads.statuses == nullptr) return nullptr;
  if (reads.log != nullptr) reads.log->note(nodes + j);
  return reads.statuses + j;
}

template <class Rules>
RuleView<Rules, NarrowingReads<typename Rules::State>> view_for_model(const Network& graph,
                                                                      const RuleModel::State* wide,
                                                                      const GuardProbe& probe = {}) {
  KernelNetwork network = kernel_network(graph, with_long_offsets(graph));
  network.dice_key = probe.dice_key;
  return {network, {wide, probe.reads, probe.script, probe.statuses}, {probe.deadline}};
}

template <class Rules>
void add_tracking_to_model(ModelFunctions& model) {
  using State = typename Rules::State;
  using Wide = RuleModel::State;
  model.status = [](const Network& graph, const Wide* wide, Node i, const GuardProbe& probe) {
    return view_for_model<Rules>(graph, wide, probe).status(i);
  };
  model.notices = [](const Network& graph, const Wide* wide, Node j, std::uint8_t status, Node i, Wide next) {
    if (!graph.neighbours(i).contains(j)) return false;
    const auto old = static_cast<State>(wide[i]);
    const auto now = static_cast<State>(next);
    bool notices =
        Rules::counters == 0 && Rules::may_change_status(view_for_model<Rules>(graph, wide), j, status, old, now);
    for (int counter = 0; counter < Rules::counters; ++counter) {
      Node before = 0;
      for (const Node k : graph.neighbours(j))
        before += Node{Rules::counts(counter, static_cast<State>(wide[k]), k, j)};
      notices = notices || guards_can_tell(before, change_of_count<Rules>(counter, {i, old, now}, j));
    }
    return notices;
  };
  model.counts_unseen = [](const Network& graph, Node i, Wide wide) {
    const auto state = static_cast<State>(wide);
    for (int counter = 0; counter < Rules::counters && (state == 0 || !Rules::is_counted(state)); ++counter) {
      for (const Node j : graph.neighbours(i)) {
        if (Rules::counts(counter, state, i, j)) return true;
      }
    }
    return false;
  };
}

template <class Rules>
ModelFunctions model_functions_of() {
  using State = typename Rules::State;
  using Wide = RuleModel::State;
  ModelFunctions model;
  model.step = [](const Network& graph, const Wide* wide, Node i, const GuardProbe& probe) {
    return widened(Rules::step(view_for_model<Rules>(graph, wide, probe), i));
  };
  model.states = [](const Network& graph, Node i) {
    const std::vector<State> states = Rules::states(graph, i);
    return std::vector<Wide>(states.begin(), states.end());
  };
  model.at_rest = [](const Network& graph, const Value* values, Node i) -> Wide {
    return Rules::at_rest(graph, values, i);
  };
  model.without_neighbour = [](Wide state, Node lost) -> Wide {
    return Rules::without_neighbour(static_cast<State>(state), lost);
  };
  model.show = [](Wide state) -> std::string { return Rules::show(static_cast<State>(state)); };
  if constexpr (Rules::has_legitimate_states) {
    model.is_legitimate = [](const Network& graph, const Wide* wide, const GuardProbe& probe) -> bool {
      const auto view = view_for_model<Rules>(graph, wide, probe);
      return Rules::is_legitimate(view) && !view.has_expired();
    };
  }
  if constexpr (Rules::has_status) add_tracking_to_model<Rules>(model);
  return model;
}

}  // namespace ella::detail
