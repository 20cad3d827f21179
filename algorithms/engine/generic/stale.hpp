// The schedule `stale`: a seeded simulation of slow links. In each step every node acts on its own copies of the
// others' states. A copy never goes back in time, and is never more than `delay` steps old.
#pragma once

#include "ella/algorithms/engine/generic/rule_traits.hpp"
#include "ella/algorithms/engine/generic/state_solver.hpp"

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

/// Every node acts on its copies, and its new state goes into `next` too.
template <class Rules>
struct StaleStep {
  using State = typename Rules::State;

  KernelNetwork graph;
  StaleReads<State> reads;
  Deadline deadline;
  State* states;
  State* next;

  ELLA_INLINE Count operator()(std::size_t begin, std::size_t end) const {
    RuleView<Rules, StaleReads<State>> view(graph, reads, deadline);
    if (deadline.has_passed()) return Moves::cut_short().packed();
    Count moves = 0;
    for (auto i = static_cast<Node>(begin); i < end; ++i) {
      view.reads.reader = i;
      const auto move = Rules::step(view, i);
      if (view.has_expired()) return Moves::cut_short().packed();
      if (move.is_enabled()) states[i] = move.states[0], ++moves;
      next[i] = states[i];
    }
    return moves;
  }
};

/// The part that is the same for all rules.
class StaleSolverBase : public StateSolverBase {
 public:
  StaleSolverBase(const Instance& instance, const SolverOptions& options, const RuleTraits& rules);
  ~StaleSolverBase() override;

  /// Rounds are the steps up to the last move. After delay + 1 quiet steps every read was fresh.
  Outcome run(const Limits& limits) override;

 protected:
  virtual Moves take_step(Count step, Deadline deadline) = 0;

  Array<std::uint8_t> history_;

 private:
  Outcome until_legitimate(Budget& budget);
};

template <class Rules>
class StaleSolver final : public StaleSolverBase {
 public:
  StaleSolver(const Instance& instance, const SolverOptions& options)
      : StaleSolverBase(instance, options, traits_of<Rules>()) {}

 private:
  using State = typename Rules::State;

  Moves take_step(Count step, Deadline deadline) override {
    seed_dice(step);
    auto* history = reinterpret_cast<State*>(history_.data());
    const StaleReads<State> reads{history, nodes(), {step, options_.delay + 1}, mix(options_.seed, 0)};
    State* next = history + (step + 1) % reads.ring * nodes();
    return Moves::unpack(
        launcher_.over_ranges("ella::stale::step", nodes(), launcher_.steps_for(nodes()),
                              StaleStep<Rules>{launcher_.network(), reads, deadline, states_as<State>(), next}));
  }
};

}  // namespace ella::detail
