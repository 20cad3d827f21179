#include "ella/harness/check/transitions.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace ella::detail {
namespace {

constexpr std::size_t most_throws_tried = 1 << 12;
constexpr std::size_t most_steps_from_a_state = 1 << 22;

bool is_same_move(const Move<WideState>& a, const Move<WideState>& b) {
  return a.writes == b.writes && std::equal(a.nodes, a.nodes + a.writes, b.nodes) &&
         std::equal(a.states, a.states + a.writes, b.states);
}

// As an odometer, whose wheels are the throws that the last try made. False after the last.
bool advance(DiceScript& script) {
  for (int k = script.throws; k-- > 0;) {
    if (++script.outcomes[k] < script.bounds[k]) return true;
    script.outcomes[k] = 0;
  }
  return false;
}

}  // namespace

void refuse_nondeterminism(const std::string& sign) {
  throw InputError("a step is not deterministic: " + sign +
                   ". A guard may depend only on what it reads through g; for chance, set throws_dice and use the dice "
                   "that step gets");
}

Transitions::Transitions(const RuleModel& model, const SmallInstance& instance, Daemon daemon)
    : model_(model),
      graph_(instance.network()),
      daemon_(daemon),
      domains_(local_states(model, graph_)),
      packing_(domains_),
      outcomes_(graph_.nodes) {}

void Transitions::find_outcomes(Node i, bool looks_twice) {
  std::vector<Move<WideState>>& outcomes = outcomes_[i];
  outcomes.clear();
  DiceScript script;
  for (std::size_t tries = 1;; ++tries) {
    const auto try_script = [&] {
      script.throws = 0;
      return model_.probe_step(graph_, state_.data(), i, {0, &script});
    };
    const Move<WideState> move = try_script();
    if (looks_twice && !is_same_move(move, try_script()))
      refuse_nondeterminism(fmt::format("node {} gave two answers in one state", i + 1));
    if (script.throws > DiceScript::most_throws || tries > most_throws_tried) {
      throw InputError(fmt::format("the search is too large: a step of node {} has over {} throws, or over {} outcomes",
                                   i + 1, DiceScript::most_throws, most_throws_tried));
    }
    const auto is_known = [&](const Move<WideState>& other) { return is_same_move(move, other); };
    if (move.is_enabled() && std::none_of(outcomes.begin(), outcomes.end(), is_known)) outcomes.push_back(move);
    if (!advance(script)) return;
  }
}

std::pair<Packed, Packed> Transitions::effect_of(Node i, const Move<WideState>& move) {
  Packed mask = 0;
  Packed bits = 0;
  for (int k = 0; k < move.writes; ++k) {
    const Node j = move.nodes[k];
    if (j >= graph_.nodes || (j != i && !model_.writes_others)) {
      throw InputError(fmt::format(
          "a move of node {} writes node {}, which the rules do not declare with writes_others", i + 1, j + 1));
    }
    mask |= packing_.mask(j);
    bits = (bits & ~packing_.mask(j)) | packing_.pack(j, move.states[k]);
  }
  return {mask, bits};
}

// Node by node, each step so far gives one more for each of that node's outcomes. The first has no mover.
NodeSet Transitions::expand(Packed state, std::vector<Transition>& steps) {
  // Enough to notice chance in a guard, at a small part of the cost.
  const bool looks_twice = ++expansions_ <= 256 || expansions_ % 8 == 0;
  unpack(state);
  const std::size_t first = steps.size();
  steps.push_back({state, 0});
  NodeSet enabled = 0;
  for (Node i = 0; i < graph_.nodes; ++i) {
    find_outcomes(i, looks_twice);
    if (outcomes_[i].empty()) continue;
    enabled |= NodeSet{1} << i;
    const std::size_t end = daemon_ == Daemon::central ? first + 1 : steps.size();
    if ((end - first) * outcomes_[i].size() > most_steps_from_a_state)
      throw InputError("the search is too large: one state has millions of successors");
    for (const Move<WideState>& move : outcomes_[i]) {
      const auto [mask, bits] = effect_of(i, move);
      for (std::size_t k = first; k < end; ++k)
        steps.push_back({(steps[k].to & ~mask) | bits, steps[k].movers | NodeSet{1} << i});
    }
    if (daemon_ == Daemon::synchronous)
      steps.erase(steps.begin() + static_cast<std::ptrdiff_t>(first), steps.begin() + static_cast<std::ptrdiff_t>(end));
  }
  if (steps[first].movers == 0) steps.erase(steps.begin() + static_cast<std::ptrdiff_t>(first));
  return enabled;
}

std::vector<Transition> Transitions::successors(Packed state) {
  std::vector<Transition> steps;
  expand(state, steps);
  return steps;
}

const std::vector<Move<WideState>>& Transitions::moves_with_outcome(std::size_t k) {
  moves_.clear();
  if (std::none_of(outcomes_.begin(), outcomes_.end(), [&](const auto& outcomes) { return outcomes.size() > k; }))
    return moves_;
  for (const auto& outcomes : outcomes_)
    moves_.push_back(outcomes.empty() ? Move<WideState>() : outcomes[std::min(k, outcomes.size() - 1)]);
  return moves_;
}

const GlobalState& Transitions::unpack(Packed state) {
  packing_.unpack(state, state_);
  return state_;
}

bool Transitions::is_legitimate(Packed state) {
  return model_.is_legitimate != nullptr && model_.is_legitimate(graph_, unpack(state).data(), {});
}

std::vector<TraceStep> Transitions::describe(const Path& path) {
  std::vector<TraceStep> trace;
  for (const Transition step : path) {
    Names movers;
    for (Node i = 0; i < graph_.nodes; ++i) {
      if ((step.movers & bit_of(i)) != 0) movers.push_back(std::to_string(i + 1));
    }
    trace.push_back({movers.empty()       ? "start"
                     : movers.size() == 1 ? "node " + movers[0] + " moves"
                                          : "nodes " + join(movers) + " move",
                     unpack(step.to)});
  }
  return trace;
}

std::string Transitions::describe_undeclared() const {
  for (Node i = 0; i < graph_.nodes; ++i) {
    if (const GlobalState& known = packing_.known_to(i); known.size() > domains_[i].size())
      return fmt::format("on a graph of {}, node {} reaches {}", counted(graph_.nodes, "node"), i + 1,
                         model_.show(known.back()));
  }
  return "";
}

}  // namespace ella::detail
