// The search under daemons with fresh reads: depth first from every state, with the longest run from each remembered.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "ella/harness/check/cycles.hpp"
#include "ella/harness/check/worst_runs.hpp"
#include "ella/inputs/base/error.hpp"

namespace ella::detail {
namespace {

class StateSearch {
 public:
  StateSearch(const Algorithm& algorithm, const SmallInstance& instance, Daemon daemon)
      : algorithm_(algorithm),
        model_(*algorithm.model),
        instance_(instance),
        daemon_(daemon),
        transitions_(model_, instance, daemon),
        graph_(transitions_.graph()),
        values_(graph_.nodes) {}

  SearchResult run(std::optional<RunCost> shown) {
    for_each_state(transitions_.domains(), [&](const GlobalState& state) {
      const Packed start = transitions_.packing().pack(state);
      if (!visited_[start].is_used) explore(start);
      const RunCosts costs = visited_[start].worst;
      if (worst_starts_.empty()) worst_starts_.assign(run_costs.size(), start);
      for (const RunCost cost : run_costs) {
        if (costs[cost] > result_.worst[cost])
          result_.worst[cost] = costs[cost], worst_starts_[static_cast<std::size_t>(cost)] = start;
      }
    });
    if (cycle_start_) judge_cycle(*cycle_start_);
    if (!has_failed(convergence())) test_bounds();
    if (model_.rest_radius >= 0) test_rest_radius();
    if (shown && !cycle_start_) result_.worst_run = worst_run(*shown);
    result_.has_cycle = cycle_start_.has_value();
    result_.states = visited_.size();
    result_.undeclared = transitions_.describe_undeclared();
    return result_;
  }

 private:
  // A state on the search path. Its steps are the top of `steps_`, from `first_step` on.
  struct Frame {
    Packed state = 0;
    std::size_t first_step = 0, next_step = 0;
    bool is_feasible = false;
    WorstRuns::Tally tally{};
  };

  Property convergence() const {
    return model_.is_legitimate != nullptr ? Property::becomes_legitimate : Property::ends;
  }

  void explore(Packed start) {
    for (enter(start); depth_ > 0;) {
      Frame& frame = path_[depth_ - 1];
      if (frame.next_step == steps_.size()) {
        Visited& done = visited_[frame.state];
        worst_runs_.finish(frame.tally, done);
        done.is_open = false;
        steps_.resize(frame.first_step);
        --depth_;
        continue;
      }
      const Transition step = steps_[frame.next_step];
      const Visited& next = visited_[step.to];
      if (!next.is_used) {
        enter(step.to);  // The step is taken again once its successor is done.
        continue;
      }
      ++frame.next_step;
      worst_runs_.add_step(frame.tally, step.movers, next);
      if (next.is_open && !cycle_start_) cycle_start_ = step.to;
      if (frame.is_feasible && !next.is_feasible && algorithm_.keeps_feasible && !has_failed(Property::feasible_stays))
        fail(Property::feasible_stays, "the first state is feasible, but then " + judge(step.to)->describe(),
             {{frame.state, 0}, step});
    }
  }

  void enter(Packed state) {
    if (depth_ == path_.size()) path_.emplace_back();
    Frame& frame = path_[depth_++];
    frame.state = state;
    frame.first_step = frame.next_step = steps_.size();
    frame.tally.worst = {};
    frame.tally.short_rounds.clear();
    frame.tally.enabled = transitions_.expand(state, steps_);
    const bool is_silent = frame.tally.enabled == 0;
    if (algorithm_.has_status()) test_tracking(state);
    if (is_silent) silent_states_.push_back(state);
    const Finding violation = judge(state);
    visited_.add(state).is_feasible = frame.is_feasible = !violation || !violation->is_infeasible;
    if (model_.is_legitimate != nullptr) return judge_legitimacy(frame, violation);
    if (is_silent && violation && !has_failed(Property::final_is_optimal))
      fail(Property::final_is_optimal, "no node is enabled, but " + violation->describe(), {{state, 0}});
    if (!is_silent && !violation && algorithm_.is_silent && !has_failed(Property::optimal_is_silent) &&
        is_at_rest(state))
      fail(Property::optimal_is_silent, "the state is optimal, but a node moves",
           {{state, 0}, steps_[frame.first_step]});
  }

  Finding judge(Packed state) {
    const GlobalState& states = transitions_.unpack(state);
    std::transform(states.begin(), states.end(), values_.begin(), std::cref(model_.value));
    return find_violation(algorithm_.problem, graph_, values_.data());
  }

  // For the state that was judged last.
  bool is_at_rest(Packed state) {
    const GlobalState& states = transitions_.unpack(state);
    for (Node i = 0; i < graph_.nodes; ++i) {
      if (model_.at_rest(graph_, values_.data(), i) != states[i]) return false;
    }
    return true;
  }

  // A run counts as over once it is legitimate, so the search goes no further.
  void judge_legitimacy(Frame& frame, const Finding& violation) {
    const Path here = {{frame.state, 0}};
    const bool is_silent = frame.tally.enabled == 0;
    if (!transitions_.is_legitimate(frame.state)) {
      if (is_silent) fail(Property::final_is_legitimate, "no node is enabled, but the state is not legitimate", here);
      return;
    }
    if (violation) fail(Property::legitimate_is_optimal, "the state is legitimate, but " + violation->describe(), here);
    if (is_silent && !model_.may_rest)
      fail(Property::legitimate_goes_on,
           "the state is legitimate, but no node is enabled; rules that may end so set may_rest", here);
    for (std::size_t k = frame.first_step; k < steps_.size() && !has_failed(Property::legitimate_stays); ++k) {
      if (!transitions_.is_legitimate(steps_[k].to))
        fail(Property::legitimate_stays, "the first state is legitimate, and the second is not", {here[0], steps_[k]});
    }
    steps_.resize(frame.first_step);
    frame.tally.enabled = 0;
  }

  // With dice, a cycle is a failure only if they cannot leave it.
  void judge_cycle(Packed start) {
    if (!model_.throws_dice)
      return fail(convergence(), "the last state is the first again", shortest_cycle(start, transitions_));
    if (const Path trap = find_trap(transitions_, visited_); !trap.empty()) {
      fail(convergence(),
           "the last state is the first again, and the daemon can go on for ever whatever the dice show; a node that "
           "throws counts as enabled",
           trap);
    }
  }

  void test_tracking(Packed state) {
    for (std::size_t outcome = 0;; ++outcome) {
      const std::vector<Move<WideState>>& moves = transitions_.moves_with_outcome(outcome);
      if (moves.empty()) return;
      const auto fault = find_tracking_fault(model_, graph_, transitions_.unpack(state), moves);
      if (fault && !has_failed(fault->property)) result_.failures.push_back(*fault);
    }
  }

  void test_bounds() {
    const std::vector<ClaimedBound> bounds = bounds_under(algorithm_, daemon_);
    const GraphSize size = bounds.empty() ? GraphSize{} : measure_graph(instance_.graph);
    for (const ClaimedBound& bound : bounds) {
      if (cycle_start_) {
        return fail(Property::within_bound,
                    "the dice may repeat this any number of times, against the bound " + bound.text,
                    shortest_cycle(*cycle_start_, transitions_));
      }
      const double limit = bound.limit(size);
      if (result_.worst[bound.cost] <= limit) continue;
      result_.failures.push_back(
          {Property::within_bound,
           fmt::format("this run takes {}, and the bound {} is {}",
                       counted(result_.worst[bound.cost], singular_of(name_of(bound.cost))), bound.text, limit),
           worst_run(bound.cost)});
      return;
    }
  }

  std::vector<TraceStep> worst_run(RunCost cost) {
    return worst_runs_.trace(worst_starts_[static_cast<std::size_t>(cost)], cost, transitions_, visited_);
  }

  // The part of a state that lies within the rules' radius of node i.
  Packed ball_mask(Node i) {
    Word ball = bit_of(i);
    for (int step = 0; step < model_.rest_radius && step < static_cast<int>(graph_.nodes); ++step)
      ball = within_one_hop(graph_, ball);
    Packed mask = 0;
    for (Node j = 0; j < graph_.nodes; ++j) mask |= (ball & bit_of(j)) != 0 ? transitions_.packing().mask(j) : 0;
    return mask;
  }

  // A node whose surroundings are those of a silent state must be at rest, whatever lies beyond.
  void test_rest_radius() {
    Packed everything = 0;
    for (Node i = 0; i < graph_.nodes; ++i) everything |= transitions_.packing().mask(i);
    std::vector<Packed> masks;
    std::vector<std::map<Packed, Packed>> silent_by_ball(graph_.nodes);
    for (Node i = 0; i < graph_.nodes; ++i) {
      masks.push_back(ball_mask(i));
      if (masks[i] == everything) continue;
      for (const Packed state : silent_states_) silent_by_ball[i].emplace(state & masks[i], state);
    }
    if (std::all_of(masks.begin(), masks.end(), [&](Packed mask) { return mask == everything; })) return;
    for_each_state(transitions_.domains(), [&](const GlobalState& state) {
      const Packed packed = transitions_.packing().pack(state);
      for (Node i = 0; i < graph_.nodes && !has_failed(Property::rest_is_local); ++i) {
        const auto silent = silent_by_ball[i].find(packed & masks[i]);
        if (silent == silent_by_ball[i].end() || !model_.step(graph_, state.data(), i).is_enabled()) continue;
        fail(Property::rest_is_local,
             fmt::format("the first state is silent, and the second differs only beyond rest_radius from node {}, "
                         "which is enabled there",
                         i + 1),
             {{silent->second, 0}, {packed, 0}});
      }
    });
  }

  bool has_failed(Property property) const {
    return std::any_of(result_.failures.begin(), result_.failures.end(),
                       [&](const Counterexample& known) { return known.property == property; });
  }

  // Only the first of each kind is kept.
  void fail(Property property, const std::string& explanation, const Path& path) {
    if (!has_failed(property)) result_.failures.push_back({property, explanation, transitions_.describe(path)});
  }

  const Algorithm& algorithm_;
  const RuleModel& model_;
  const SmallInstance& instance_;
  Daemon daemon_;
  Transitions transitions_;
  const Network& graph_;
  VisitedTable visited_;
  WorstRuns worst_runs_;
  /// Frames beyond the depth are kept for their memory.
  std::vector<Frame> path_;
  std::size_t depth_ = 0;
  std::vector<Transition> steps_;
  std::vector<Packed> silent_states_, worst_starts_;
  std::optional<Packed> cycle_start_;
  std::vector<Value> values_;
  SearchResult result_;
};

}  // namespace

SearchResult search_instance(const Algorithm& algorithm, const SmallInstance& instance, Daemon daemon,
                             std::optional<RunCost> shown) {
  if (daemon != Daemon::stale) return StateSearch(algorithm, instance, daemon).run(shown);
  // What is said of single states holds on fresh reads. Only fair cycles count, and no bound is claimed.
  SearchResult result = StateSearch(algorithm, instance, Daemon::central).run(std::nullopt);
  const auto is_about_runs = [](const Counterexample& failure) { return failure.property >= Property::ends; };
  result.failures.erase(std::remove_if(result.failures.begin(), result.failures.end(), is_about_runs),
                        result.failures.end());
  result.worst = {};
  if (auto cycle = find_fair_cycle(*algorithm.model, instance, result.states)) result.failures.push_back(*cycle);
  return result;
}

std::vector<GlobalState> local_states(const RuleModel& model, const Network& graph) {
  std::vector<GlobalState> domains;
  for (Node i = 0; i < graph.nodes; ++i) {
    if (domains.emplace_back(model.states(graph, i)).empty())
      throw InputError(fmt::format("the rules give node {} no states", i + 1));
  }
  return domains;
}

void for_each_state(const std::vector<GlobalState>& domains, const std::function<void(const GlobalState&)>& visit) {
  std::vector<std::size_t> digits(domains.size());
  GlobalState state(domains.size());
  for (bool has_wrapped = false; !has_wrapped;) {
    for (std::size_t i = 0; i < domains.size(); ++i) state[i] = domains[i][digits[i]];
    visit(state);
    std::size_t place = 0;
    while (place < digits.size() && ++digits[place] == domains[place].size()) digits[place++] = 0;
    has_wrapped = place == digits.size();
  }
}

}  // namespace ella::detail
