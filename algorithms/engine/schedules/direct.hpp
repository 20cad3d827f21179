// The direct kernels: every node evaluates its guards, as written, in every sweep.
#pragma once

#include "ella/algorithms/engine/schedules/rule_view.hpp"
#include "ella/algorithms/engine/schedules/state_solver.hpp"

namespace ella::detail {

/// Evaluates every node's guards on `states`, and hands the result to `act(node, move)`. Returns how many are enabled.
template <class Rules, class Act>
Count sweep_guards(const char* label, const Launcher& launcher, const typename Rules::State* states,
                   const NodeOrder& order, Deadline deadline, const Act& act) {
  const KernelNetwork graph = launcher.network();
  const LiveReads<typename Rules::State> reads{states};
  return launcher.over_ranges(
      label, graph.nodes, launcher.steps_for(graph.nodes), KOKKOS_LAMBDA(std::size_t begin, std::size_t end)->Count {
        const RuleView<Rules, LiveReads<typename Rules::State>> view(graph, reads, deadline);
        if (deadline.has_passed()) return gave_up;
        const Act local_act = act;  // Copies, since a store of a byte could alias what the lambda holds.
        const NodeOrder local_order = order;
        Count enabled = 0;
        for (auto k = static_cast<Node>(begin); k < end; ++k) {
          local_order.prefetch_rows(graph, k, static_cast<Node>(end));
          const Node i = local_order(k);
          const auto move = Rules::step(view, i);
          if (view.has_expired()) return gave_up;
          local_act(i, move);
          enabled += move.is_enabled() ? 1 : 0;
        }
        return enabled;
      });
}

/// Writes moves to the states, or keeps them for later.
template <class State>
struct MoveSink {
  State* states;
  Move<State>* proposals = nullptr;
  std::uint8_t* is_enabled = nullptr;

  ELLA_INLINE void apply(const Move<State>& move) const {
    if (move.writes > 0) store(&states[move.nodes[0]], move.states[0]);
    if (move.writes > 1) store(&states[move.nodes[1]], move.states[1]);
    if (move.writes > 2) store(&states[move.nodes[2]], move.states[2]);
  }
  ELLA_INLINE void operator()(Node i, const Move<State>& move) const {
    if (proposals == nullptr) return apply(move);
    is_enabled[i] = move.is_enabled() ? 1 : 0;
    if (move.is_enabled()) proposals[i] = move;
  }
};

template <class Rules>
class DirectSolver : public StateSolver<Rules> {
 public:
  using State = typename Rules::State;

  DirectSolver(const Instance& instance, const SolverOptions& options)
      : StateSolver<Rules>(instance, options), order_(this->nodes(), options, Rules::favours_high_ids) {
    if (options.schedule == Schedule::lockstep) next_ = Array<State>("ella::lockstep::next", this->states_.size());
    if (options.schedule == Schedule::exclusive) {
      proposals_ = Array<Move<State>>("ella::exclusive::proposals", this->nodes());
      is_enabled_ = Array<std::uint8_t>("ella::exclusive::enabled", this->nodes());
    }
  }

  Outcome run(const Limits& limits) override {
    Budget budget(limits);
    return this->converge(budget, [&] {
      if (this->options_.schedule == Schedule::async) return async_sweep(budget);
      return this->options_.schedule == Schedule::lockstep ? lockstep_round(budget) : exclusive_round(budget);
    });
  }

  /// Reads race with writes, as the paper means them to. A sweep without a move wrote nothing, so it read fresh states.
  Count async_sweep(const Budget& budget) {
    State* states = this->states_.data();
    return sweep_guards<Rules>("ella::async::sweep", this->launcher_, states, order_.order(), budget.deadline(),
                               MoveSink<State>{states});
  }

  Count lockstep_round(const Budget& budget) {
    const State* states = this->states_.data();
    State* next = next_.data();
    this->launcher_.over_words(
        "ella::lockstep::copy", KOKKOS_LAMBDA(std::size_t word) {
          memcpy(next + word * 64, states + word * 64, 64 * sizeof(State));
          return Count{0};
        });
    const Count moves = sweep_guards<Rules>("ella::lockstep::round", this->launcher_, states, order_.order(),
                                            budget.deadline(), MoveSink<State>{next});
    std::swap(this->states_, next_);
    return moves;
  }

  Count exclusive_round(const Budget& budget) {
    const Launcher& launcher = this->launcher_;
    const MoveSink<State> sink{this->states_.data(), proposals_.data(), is_enabled_.data()};
    const Count enabled =
        sweep_guards<Rules>("ella::exclusive::propose", launcher, sink.states, order_.order(), budget.deadline(), sink);
    if (enabled == 0 || enabled >= gave_up) return enabled == 0 ? 0 : gave_up;
    const KernelGraph graph = launcher.graph();
    const Count round = budget.outcome().rounds;
    return launcher.over_ranges(
        "ella::exclusive::move", graph.nodes, graph.nodes / 4 + launcher.steps_for(enabled),
        KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
          Count moves = 0;
          for (auto i = static_cast<Node>(begin); i < end; ++i) {
            if (sink.is_enabled[i] == 0 || !holds_highest_ticket(graph, sink.is_enabled, i, round)) continue;
            sink.apply(sink.proposals[i]);
            ++moves;
          }
          return moves;
        });
  }

 private:
  NodeOrderStorage order_;
  Array<State> next_;
  Array<Move<State>> proposals_;
  Array<std::uint8_t> is_enabled_;
};

}  // namespace ella::detail
