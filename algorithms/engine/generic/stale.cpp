#include "ella/algorithms/engine/generic/stale.hpp"

#include <optional>

#include "ella/inputs/base/memory.hpp"

namespace ella::detail {

StaleSolverBase::StaleSolverBase(const Instance& instance, const SolverOptions& options, const RuleTraits& rules)
    : StateSolverBase(instance, options, rules.codec, rules.legitimacy) {
  const std::size_t bytes = (options.delay + std::size_t{2}) * nodes() * codec_.state_bytes;
  require_memory("the history for this delay", static_cast<double>(bytes));
  history_ = Array<std::uint8_t>("ella::stale::history", bytes);
}

StaleSolverBase::~StaleSolverBase() = default;

Outcome StaleSolverBase::run(const Limits& limits) {
  Budget budget(limits);
  const std::vector<std::uint8_t> start = download_states();
  history_.upload(start.data(), start.size());
  if (has_legitimate_states()) return until_legitimate(budget);
  Count last_move = 0;
  for (Count step = 0; step <= last_move + options_.delay; ++step) {
    const Moves moves = take_step(step, budget.deadline());
    if (moves.count > 0) last_move = step + 1;
    if (!budget.spend(moves)) break;
  }
  return {budget.outcome().status, budget.outcome().moves, last_move};
}

// A legitimate state may be left again while older copies are about. So the run ends once it has been legitimate
// for longer than the delay, and its counts are those up to the first state of that stretch.
Outcome StaleSolverBase::until_legitimate(Budget& budget) {
  std::optional<Outcome> reached;
  for (Count step = 0, quiet_steps = 0; quiet_steps <= options_.delay; ++step) {
    if (!is_legitimate(budget)) {
      reached.reset();
    } else if (!reached) {
      reached = {Status::ok, budget.outcome().moves, step};
    }
    if (reached && step - reached->rounds >= options_.delay) return *reached;
    const Moves moves = take_step(step, budget.deadline());
    if (!budget.spend(moves)) return budget.outcome();
    quiet_steps = moves.count == 0 ? quiet_steps + 1 : 0;
  }
  return {Status::invalid, budget.outcome().moves, budget.outcome().rounds};
}

}  // namespace ella::detail
