// From a rule set to an algorithm: its direct kernels, its model for the checker, and its tracked kernel.
#pragma once

#include <algorithm>
#include <array>

#include "ella/algorithms/algorithm.hpp"
#include "ella/algorithms/schedules/direct.hpp"
#include "ella/algorithms/schedules/stale.hpp"
#include "ella/algorithms/schedules/tracked.hpp"

namespace ella::detail {

template <class Rules>
std::shared_ptr<const RuleModel> model_of() {
  using State = typename Rules::State;
  using Wide = RuleModel::State;
  auto model = std::make_shared<RuleModel>();
  model->step = [](const Adjacency& graph, const ServiceSets& services, const Wide* wide, Node i) {
    std::array<State, RuleModel::most_nodes> states{};
    for (Node j = 0; j < graph.nodes; ++j) states[j] = static_cast<State>(wide[j]);
    const auto move = Rules::step(RuleView<Rules, LiveReads<State>>(graph, services, {states.data()}), i);
    Move<Wide> result;
    for (int k = 0; k < move.writes; ++k) result.set(move.nodes[k], move.states[k]);
    return result;
  };
  model->states = [](const Adjacency& graph, Node i) {
    const std::vector<State> states = Rules::states(graph, i);
    return std::vector<Wide>(states.begin(), states.end());
  };
  model->at_rest = Rules::at_rest;
  model->value = Rules::value;
  model->show = Rules::show;
  model->writes_others = Rules::writes_others;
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
Algorithm algorithm_of(const Claims& claims) {
  static_assert(std::is_unsigned_v<typename Rules::State> && sizeof(typename Rules::State) <= 4,
                "a state is an unsigned number of at most 32 bits");
  Algorithm algorithm{claims};
  algorithm.problem = Rules::problem;
  algorithm.direct = construct_direct<Rules>;
  algorithm.model = model_of<Rules>();
  if constexpr (Rules::has_status && !Rules::writes_others) {
    algorithm.tune(Schedule::lockstep, construct<TrackedSolver<Rules>>);
    algorithm.tune(Schedule::exclusive, construct<TrackedSolver<Rules>>);
  }
  return algorithm;
}

}  // namespace ella::detail
