#pragma once

#include "ella/algorithms/engine/schedules/rule_view.hpp"

namespace ella::detail {

/// For kernels that keep a count at each node with atomic adds. If one hub has a sixteenth of the edges, workers would
/// only take turns at its cache line, many times slower than one alone.
inline SolverOptions without_contention(const Instance& instance, SolverOptions options) {
  constexpr Offset edges_per_hub_edge = 16;
  const Offset hub = instance.graph().max_degree();
  if (options.shape.chunk == 0 && edges_per_hub_edge * hub > instance.graph().edges()) options.shape.workers = 1;
  return options;
}

/// The base of every solver that keeps one state of a rule set for each node.
template <class Rules>
class StateSolver : public Solver {
 public:
  using State = typename Rules::State;

  StateSolver(const Instance& instance, const SolverOptions& options)
      : instance_(instance),
        options_(options),
        launcher_(instance, options.shape),
        states_("ella::states", padded(nodes())) {
    device_clock_offset();  // So that no run pays for measuring it.
  }

  void load(const std::vector<Value>& values) override {
    const Network graph = instance_.network();
    std::vector<State> states(nodes());
    for (Node i = 0; i < graph.nodes; ++i) states[i] = Rules::at_rest(graph, values.data(), i);
    states_.upload(states.data(), states.size());
  }

  void strike(const std::vector<Fault>& faults) override {
    if (faults.empty()) return;
    const Network graph = instance_.network();
    constexpr Node states_per_single_copy = 256;
    if (faults.size() > nodes() / states_per_single_copy) {
      std::vector<State> states = states_.download(nodes());
      for (const Fault& fault : faults) states[fault.node] = Rules::scrambled(graph, fault);
      return states_.upload(states.data(), states.size());
    }
    for (const Fault& fault : faults) {
      const State state = Rules::scrambled(graph, fault);
      copy_to_device(states_.data() + fault.node, &state, sizeof state);
    }
  }

  std::vector<Value> values() const override {
    const std::vector<State> states = states_.download(nodes());
    std::vector<Value> result(states.size());
    for (std::size_t i = 0; i < states.size(); ++i) result[i] = Rules::value(states[i]);
    return result;
  }

  Value value(Node i) const override {
    State state{};
    copy_to_host(&state, states_.data() + i, sizeof state);
    return Rules::value(state);
  }

 protected:
  Node nodes() const { return instance_.graph().nodes(); }

  /// On one host thread, between two rounds. Always false for rules that end by falling silent.
  bool is_legitimate([[maybe_unused]] const Budget& budget) const {
    if constexpr (Rules::has_legitimate_states) {
      const std::vector<State> copy = states_.download(is_host_backend ? 0 : nodes());
      const RuleView<Rules, LiveReads<State>> view(kernel_network(instance_.network(), instance_.host_rows()),
                                                   {is_host_backend ? states_.data() : copy.data()},
                                                   budget.host_deadline());
      return Rules::is_legitimate(view) && !view.has_expired();
    } else {
      return false;
    }
  }

  /// Plays rounds until one has no move, or the state is legitimate. Rules that have such states must reach one.
  template <class Round>
  Outcome converge(Budget& budget, const Round& round) {
    while (!is_legitimate(budget)) {
      const Count moves = round();
      if (!budget.spend(moves)) break;
      if (moves > 0) continue;
      return {Rules::has_legitimate_states ? Status::invalid : Status::ok, budget.outcome().moves,
              budget.outcome().rounds};
    }
    return budget.outcome();
  }

  Instance instance_;
  SolverOptions options_;
  Launcher launcher_;
  Array<State> states_;
};

}  // namespace ella::detail
