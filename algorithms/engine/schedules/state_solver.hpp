#pragma once

#include "ella/algorithms/engine/parallel/budget.hpp"
#include "ella/algorithms/engine/rules.hpp"

namespace ella::detail {

/// For kernels that keep a count at each node with atomic adds. If one hub has a sixteenth of the edges, workers would
/// only take turns at its cache line, many times slower than one alone.
inline SolverOptions without_contention(const Instance& instance, SolverOptions options) {
  const Offset hub = instance.graph().max_degree();
  if (options.shape.chunk == 0 && 16 * hub > instance.graph().edges()) options.shape.workers = 1;
  return options;
}

/// The base of every solver that keeps one state of a rule set for each node.
template <class Rules>
class StateSolver : public Solver {
 public:
  using State = typename Rules::State;

  StateSolver(const Instance& instance, const SolverOptions& options)
      : host_graph_(instance.graph()),
        options_(options),
        launcher_(instance, options.shape),
        states_("ella::states", padded(nodes())) {
    device_clock_offset();  // So that no run pays for measuring it.
  }

  void load(const std::vector<Value>& values) override {
    const Adjacency graph = host_graph_.adjacency();
    std::vector<State> states(nodes());
    for (Node i = 0; i < graph.nodes; ++i) states[i] = Rules::at_rest(graph, values.data(), i);
    states_.upload(states.data(), states.size());
  }

  void strike(const std::vector<Fault>& faults) override {
    if (faults.empty()) return;
    const Adjacency graph = host_graph_.adjacency();
    if (faults.size() > nodes() / 256) {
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
  Node nodes() const { return host_graph_.nodes(); }

  HostGraph host_graph_;
  SolverOptions options_;
  Launcher launcher_;
  Array<State> states_;
};

}  // namespace ella::detail
