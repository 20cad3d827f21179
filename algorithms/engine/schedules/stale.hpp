// The schedule `stale`: a seeded simulation of slow links. In each step every node acts on its own copies of the
// others' states. A copy never goes back in time, and is never more than `delay` steps old.
#pragma once

#include <optional>

#include "ella/algorithms/engine/schedules/rule_view.hpp"
#include "ella/algorithms/engine/schedules/state_solver.hpp"
#include "ella/inputs/base/memory.hpp"

namespace ella::detail {

/// A step, split once into periods of delay + 1 steps, since a division for each read would double its cost.
struct StaleClock {
  Count step;
  std::uint32_t period;
  Count periods = step / period;
  std::uint32_t into_period = static_cast<std::uint32_t>(step % period);
  std::uint64_t reciprocal = ~std::uint64_t{0} / period;

  /// number % period, without a division. The estimated quotient is at most one too small.
  ELLA_INLINE std::uint32_t within_period(std::uint64_t number) const {
    const auto rest = static_cast<std::uint32_t>(number - high_product(number, reciprocal) * period);
    return rest >= period ? rest - period : rest;
  }

  /// How many steps ago a link last refreshed its copy. Each link has periods with a phase of its own, and refreshes
  /// at the start of each and once more at a random step in it.
  ELLA_INLINE std::uint32_t age_of_copy(std::uint64_t link) const {
    const std::uint32_t shifted = into_period + within_period(link);
    const std::uint32_t carry = shifted >= period ? 1 : 0;
    const std::uint32_t into_own = shifted - carry * period;
    const std::uint32_t second_refresh = within_period(mix(link + periods + carry));
    const std::uint32_t age = into_own - second_refresh * std::uint32_t{into_own >= second_refresh};
    return static_cast<std::uint32_t>(smaller<Count>(age, step));
  }
};

template <class State>
struct StaleReads {
  static constexpr bool is_cached = false;
  /// A ring of the last delay + 2 global states.
  const State* history;
  Node nodes;
  StaleClock clock;
  std::uint64_t seed;
  Node reader = 0;
  std::uint32_t ring = clock.period + 1;
  std::uint32_t newest = static_cast<std::uint32_t>(clock.step % ring);

  ELLA_INLINE State operator()(Node j) const {
    const std::uint32_t age = j == reader ? 0 : clock.age_of_copy(mix(seed ^ (Word{reader} << 32 | j)));
    return history[std::size_t{newest - age + ring * std::uint32_t{age > newest}} * nodes + j];
  }
};

template <class Rules>
class StaleSolver : public StateSolver<Rules> {
 public:
  using State = typename Rules::State;

  StaleSolver(const Instance& instance, const SolverOptions& options) : StateSolver<Rules>(instance, options) {
    const std::size_t size = (options.delay + std::size_t{2}) * this->nodes();
    require_memory("the history for this delay", static_cast<double>(size * sizeof(State)));
    history_ = Array<State>("ella::stale::history", size);
  }

  /// Rounds are the steps up to the last move. After delay + 1 quiet steps every read was fresh.
  Outcome run(const Limits& limits) override {
    Budget budget(limits);
    history_.upload(this->states_.download(this->nodes()).data(), this->nodes());
    if constexpr (Rules::has_legitimate_states) return until_legitimate(budget);
    Count last_move = 0;
    for (Count step = 0; step <= last_move + this->options_.delay; ++step) {
      const Count moves = take_step(step, budget.deadline());
      if (moves > 0) last_move = step + 1;
      if (!budget.spend(moves)) break;
    }
    return {budget.outcome().status, budget.outcome().moves, last_move};
  }

  /// A legitimate state may be left again while older copies are about. So the run ends once it has been legitimate
  /// for longer than the delay, and its counts are those up to the first state of that stretch.
  Outcome until_legitimate(Budget& budget) {
    std::optional<Outcome> reached;
    for (Count step = 0, quiet_steps = 0; quiet_steps <= this->options_.delay; ++step) {
      if (!this->is_legitimate(budget)) {
        reached.reset();
      } else if (!reached) {
        reached = {Status::ok, budget.outcome().moves, step};
      }
      if (reached && step - reached->rounds >= this->options_.delay) return *reached;
      const Count moves = take_step(step, budget.deadline());
      if (!budget.spend(moves)) return budget.outcome();
      quiet_steps = moves == 0 ? quiet_steps + 1 : 0;
    }
    return {Status::invalid, budget.outcome().moves, budget.outcome().rounds};
  }

  Count take_step(Count step, Deadline deadline) {
    const Launcher& launcher = this->launcher_;
    const KernelNetwork graph = launcher.network();
    const StaleReads<State> reads{
        history_.data(), graph.nodes, {step, this->options_.delay + 1}, mix(this->options_.seed, 0)};
    State* states = this->states_.data();
    State* next = history_.data() + (step + 1) % reads.ring * graph.nodes;
    return launcher.over_ranges(
        "ella::stale::step", graph.nodes, launcher.steps_for(graph.nodes),
        KOKKOS_LAMBDA(std::size_t begin, std::size_t end)->Count {
          RuleView<Rules, StaleReads<State>> view(graph, reads, deadline);
          if (deadline.has_passed()) return gave_up;
          Count moves = 0;
          for (auto i = static_cast<Node>(begin); i < end; ++i) {
            view.reads.reader = i;
            const auto move = Rules::step(view, i);
            if (view.has_expired()) return gave_up;
            if (move.is_enabled()) states[i] = move.states[0], ++moves;
            next[i] = states[i];
          }
          return moves;
        });
  }

 private:
  Array<State> history_;
};

}  // namespace ella::detail
