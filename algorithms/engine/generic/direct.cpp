#include "ella/algorithms/engine/generic/direct.hpp"

#include <cstring>
#include <utility>

namespace ella::detail {

struct CopyWords {
  const Word* from;
  Word* to;

  ELLA_INLINE Count operator()(std::size_t begin, std::size_t end) const {
    if (is_device_code) {
      for (std::size_t k = begin; k < end; ++k) to[k] = from[k];
    } else {
      memcpy(to + begin, from + begin, (end - begin) * sizeof(Word));
    }
    return 0;
  }
};

DirectSolverBase::DirectSolverBase(const Instance& instance, const SolverOptions& options, const RuleTraits& rules)
    : StateSolverBase(instance, options, rules.codec, rules.legitimacy),
      order_(nodes(), options, rules.favours_high_ids) {
  if (options.schedule == Schedule::lockstep) next_ = Array<std::uint8_t>("ella::lockstep::next", state_bytes_.size());
  if (options.schedule == Schedule::exclusive) {
    proposals_ = Array<std::uint8_t>("ella::exclusive::proposals", nodes() * rules.move_bytes);
    is_enabled_ = Array<std::uint8_t>("ella::exclusive::enabled", nodes());
  }
}

DirectSolverBase::~DirectSolverBase() = default;

Outcome DirectSolverBase::run(const Limits& limits) {
  Budget budget(limits);
  return converge(budget, [&] {
    if (options_.schedule == Schedule::async) return async_sweep(budget);
    return options_.schedule == Schedule::lockstep ? lockstep_round(budget) : exclusive_round(budget);
  });
}

// Reads race with writes, as the paper means them to. A sweep without a move wrote nothing, so it read fresh states.
Moves DirectSolverBase::async_sweep(const Budget& budget) {
  return sweep_guards("ella::async::sweep", state_bytes_.data(), budget.deadline());
}

Moves DirectSolverBase::lockstep_round(const Budget& budget) {
  launcher_.over_ranges("ella::lockstep::copy", next_.size() / sizeof(Word), padded(nodes()) / sizeof(Word),
                        CopyWords{states_as<Word>(), reinterpret_cast<Word*>(next_.data())});
  const Moves moves = sweep_guards("ella::lockstep::round", next_.data(), budget.deadline());
  std::swap(state_bytes_, next_);
  return moves;
}

Moves DirectSolverBase::exclusive_round(const Budget& budget) {
  const Moves enabled = sweep_guards("ella::exclusive::propose", state_bytes_.data(), budget.deadline());
  if (enabled.count == 0 || enabled.is_cut_short) return {0, enabled.is_cut_short};
  return {move_ticket_holders(nodes() / 4 + launcher_.steps_for(enabled.count), budget.outcome().rounds)};
}

}  // namespace ella::detail
