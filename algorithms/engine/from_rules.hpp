// From a rule set to an algorithm: its direct kernels, its model for the checker, and its tracked kernel.
#pragma once

#include <algorithm>
#include <array>

#include "ella/algorithms/engine/algorithm.hpp"
#include "ella/algorithms/engine/ranks/rank_support.hpp"
#include "ella/algorithms/engine/schedules/direct.hpp"
#include "ella/algorithms/engine/schedules/stale.hpp"
#include "ella/algorithms/engine/schedules/tracked.hpp"
#include "ella/algorithms/engine/schedules/tracked_keeper.hpp"

namespace ella::detail {

/// A state of the checker's, as the rules read it.
template <class Rules>
class NarrowedStates {
 public:
  using State = typename Rules::State;

  NarrowedStates(const Network& graph, const RuleModel::State* wide) : graph_(graph) {
    for (Node j = 0; j < graph.nodes; ++j) states_[j] = static_cast<State>(wide[j]);
  }
  RuleView<Rules, LiveReads<State>> view() const {
    return {kernel_network(graph_, with_long_offsets(graph_)), {states_.data()}};
  }

 private:
  const Network& graph_;
  std::array<State, RuleModel::most_nodes> states_{};
};

template <class Rules>
void add_tracking_to_model(RuleModel& model) {
  using State = typename Rules::State;
  using Wide = RuleModel::State;
  model.status = [](const Network& graph, const Wide* wide, Node i) {
    return NarrowedStates<Rules>(graph, wide).view().status(i);
  };
  model.notices = [](const Network& graph, const Wide* wide, Node j, std::uint8_t status, Node i, Wide next) {
    if (!graph.neighbours(i).contains(j)) return false;
    const NarrowedStates<Rules> states(graph, wide);
    const auto old = static_cast<State>(wide[i]);
    const auto now = static_cast<State>(next);
    bool notices = Rules::counters == 0 && Rules::may_change_status(states.view(), j, status, old, now);
    for (int counter = 0; counter < Rules::counters; ++counter) {
      Node before = 0;
      for (const Node k : graph.neighbours(j))
        before += Node{Rules::counts(counter, static_cast<State>(wide[k]), k, j)};
      notices = notices || guards_can_tell(before, change_of_count<Rules>(counter, i, old, now, j));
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
std::shared_ptr<const RuleModel> model_of() {
  using State = typename Rules::State;
  using Wide = RuleModel::State;
  auto model = std::make_shared<RuleModel>();
  model->step = [](const Network& graph, const Wide* wide, Node i) {
    const auto move = Rules::step(NarrowedStates<Rules>(graph, wide).view(), i);
    Move<Wide> result;
    for (int k = 0; k < move.writes; ++k) result.set(move.nodes[k], move.states[k]);
    return result;
  };
  model->states = [](const Network& graph, Node i) {
    const std::vector<State> states = Rules::states(graph, i);
    return std::vector<Wide>(states.begin(), states.end());
  };
  model->at_rest = Rules::at_rest;
  model->value = Rules::value;
  model->show = Rules::show;
  model->writes_others = Rules::writes_others;
  model->rest_radius = Rules::rest_radius;
  if constexpr (Rules::has_legitimate_states) {
    model->is_legitimate = [](const Network& graph, const Wide* wide) {
      return Rules::is_legitimate(NarrowedStates<Rules>(graph, wide).view());
    };
  }
  if constexpr (Rules::has_status) add_tracking_to_model<Rules>(*model);
  return model;
}

template <class Rules>
std::unique_ptr<Solver> construct_direct(const Instance& instance, const SolverOptions& options) {
  if constexpr (!Rules::writes_others) {
    if (options.schedule == Schedule::stale) return construct<StaleSolver<Rules>>(instance, options);
  }
  return construct<DirectSolver<Rules>>(instance, options);
}

template <class Rules>
Algorithm algorithm_of(const Claims& claims, ProblemMaker problem = Rules::problem) {
  static_assert(std::is_unsigned_v<typename Rules::State> && sizeof(typename Rules::State) <= 4,
                "a state is an unsigned number of at most 32 bits");
  Algorithm algorithm = algorithm_for(problem, claims);
  algorithm.is_silent = claims.is_silent && !Rules::has_legitimate_states;
  algorithm.direct = construct_direct<Rules>;
  algorithm.model = model_of<Rules>();
  if constexpr (Rules::has_status) algorithm.tracked = construct<TrackedSolver<Rules>>;
  if constexpr (Rules::has_status && !Rules::has_legitimate_states) {
    algorithm.tracked_keeper = [is_silent = algorithm.is_silent](const Estate& estate, const Network& network,
                                                                 const SolverOptions& options) {
      return std::make_unique<TrackedKeeper<Rules>>(estate, network, options, is_silent);
    };
  }
  algorithm.ranks = rank_support_of<Rules>();
  algorithm.points_at_neighbours = std::is_base_of_v<NodeRules, Rules>;
  return algorithm;
}

}  // namespace ella::detail
