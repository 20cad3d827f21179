// The direct kernels: every node evaluates its guards, as written, in every sweep.
#pragma once

#include "ella/algorithms/engine/generic/rule_traits.hpp"
#include "ella/algorithms/engine/generic/state_solver.hpp"

namespace ella::detail {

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

/// Evaluates every node's guards, and hands each result to the sink. Its `Moves` count the enabled nodes.
template <class Rules>
struct SweepGuards {
  using State = typename Rules::State;

  KernelNetwork graph;
  LiveReads<State> reads;
  NodeOrder order;
  Deadline deadline;
  MoveSink<State> sink;

  ELLA_INLINE Count operator()(std::size_t begin, std::size_t end) const {
    const RuleView<Rules, LiveReads<State>> view(graph, reads, deadline);
    if (deadline.has_passed()) return Moves::cut_short().packed();
    const MoveSink<State> local_sink = sink;  // Copies, since a store of a byte could alias a member.
    const NodeOrder local_order = order;
    Count enabled = 0;
    for (auto k = static_cast<Node>(begin); k < end; ++k) {
      local_order.prefetch_rows(graph, k, static_cast<Node>(end));
      const Node i = local_order(k);
      const auto move = Rules::step(view, i);
      if (view.has_expired()) return Moves::cut_short().packed();
      local_sink(i, move);
      enabled += move.is_enabled() ? 1 : 0;
    }
    return enabled;
  }
};

/// Under `exclusive`: makes the proposed moves whose nodes hold the highest ticket.
template <class State>
struct MoveTicketHolders {
  KernelGraph graph;
  MoveSink<State> sink;
  Count round;

  ELLA_INLINE Count operator()(std::size_t begin, std::size_t end) const {
    Count moves = 0;
    for (auto i = static_cast<Node>(begin); i < end; ++i) {
      if (sink.is_enabled[i] == 0 || !holds_highest_ticket(graph, sink.is_enabled, i, round)) continue;
      sink.apply(sink.proposals[i]);
      ++moves;
    }
    return moves;
  }
};

/// The part that is the same for all rules: the arrays, and the order of the launches.
class DirectSolverBase : public StateSolverBase {
 public:
  DirectSolverBase(const Instance& instance, const SolverOptions& options, const RuleTraits& rules);
  ~DirectSolverBase() override;

  Outcome run(const Limits& limits) override;

 protected:
  /// These launch the rules' code. Unless there are proposals, the first writes its moves to `written`.
  virtual Moves sweep_guards(const char* label, void* written, Deadline deadline) = 0;
  virtual Count move_ticket_holders(Offset steps, Count round) = 0;

  NodeOrderStorage order_;
  /// These two are empty unless the schedule is `exclusive`.
  Array<std::uint8_t> proposals_;
  Array<std::uint8_t> is_enabled_;

 private:
  Moves async_sweep(const Budget& budget);
  Moves lockstep_round(const Budget& budget);
  Moves exclusive_round(const Budget& budget);

  Array<std::uint8_t> next_;
};

template <class Rules>
class DirectSolver final : public DirectSolverBase {
 public:
  DirectSolver(const Instance& instance, const SolverOptions& options)
      : DirectSolverBase(instance, options, traits_of<Rules>()) {}

 private:
  using State = typename Rules::State;

  MoveSink<State> sink_into(void* written) const {
    return {static_cast<State*>(written), reinterpret_cast<Move<State>*>(proposals_.data()), is_enabled_.data()};
  }

  Moves sweep_guards(const char* label, void* written, Deadline deadline) override {
    const SweepGuards<Rules> sweep{
        launcher_.network(), {states_as<State>()}, order_.order(), deadline, sink_into(written)};
    return Moves::unpack(launcher_.over_ranges(label, nodes(), launcher_.steps_for(nodes()), sweep));
  }

  Count move_ticket_holders(Offset steps, Count round) override {
    return launcher_.over_ranges("ella::exclusive::move", nodes(), steps,
                                 MoveTicketHolders<State>{launcher_.graph(), sink_into(state_bytes_.data()), round});
  }
};

}  // namespace ella::detail
