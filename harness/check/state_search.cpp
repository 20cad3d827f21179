// The search under daemons with fresh reads: depth first from every state, with the longest run from each remembered.
#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <map>
#include <utility>

#include "ella/harness/check/visited_states.hpp"
#include "ella/inputs/base/error.hpp"

namespace ella::detail {
namespace {

class StateSearch {
 public:
  StateSearch(const Algorithm& algorithm, const SmallInstance& instance, Daemon daemon)
      : algorithm_(algorithm),
        model_(*algorithm.model),
        graph_(instance.network()),
        edges_(instance.graph.edges()),
        daemon_(daemon),
        domains_(local_states(model_, graph_)),
        packing_(domains_),
        values_(graph_.nodes),
        moves_(graph_.nodes) {}

  SearchResult run() {
    Packed worst_start = 0;
    for_each_state(domains_, [&](const GlobalState& state) {
      const Packed start = packing_.pack(state);
      if (!visited_[start].is_used) explore(start);
      if (visited_[start].longest > result_.worst) result_.worst = visited_[worst_start = start].longest;
    });
    const Bound& bound = algorithm_.bound;
    if (bound.limit != nullptr && (!bound.counts_rounds || counts_rounds()) && !has_failed(convergence())) {
      const double limit = bound.limit(graph_.nodes, static_cast<double>(edges_));
      if (static_cast<double>(result_.worst) > limit) {
        fail(Property::within_bound,
             fmt::format("this run takes {} {}, and the bound {} is {}", result_.worst,
                         counts_rounds() ? "rounds" : "moves", bound.text, limit),
             longest_run(worst_start));
      }
    }
    if (model_.rest_radius >= 0) test_rest_radius();
    result_.states = visited_.size();
    return result_;
  }

 private:
  struct Option {
    Node node;
    Packed mask;
    Packed bits;
  };
  // A state on the search path. `choice` is a set of its options, as bits.
  struct Frame {
    Packed state;
    std::size_t first_option;
    Node options;
    Word choice;
    std::uint32_t longest;
    bool is_feasible;
  };
  struct Transition {
    Packed to;
    Word movers;
  };
  using Path = std::vector<Transition>;

  bool counts_rounds() const { return algorithm_.bound.counts_rounds && daemon_ == Daemon::synchronous; }
  Property convergence() const { return model_.is_legitimate ? Property::becomes_legitimate : Property::ends; }
  std::uint32_t cost(Word movers) const {
    return counts_rounds() ? 1 : static_cast<std::uint32_t>(__builtin_popcountll(movers));
  }

  Frame open_frame(Packed state) {
    Frame frame{state, options_.size(), 0, 0, 0, false};
    packing_.unpack(state, scratch_);
    for (Node i = 0; i < graph_.nodes; ++i) {
      const Move<RuleModel::State>& move = moves_[i] = model_.step(graph_, scratch_.data(), i);
      if (!move.is_enabled()) continue;
      Option& option = options_.emplace_back(Option{i, 0, 0});
      for (int k = 0; k < move.writes; ++k) {
        if (move.nodes[k] >= graph_.nodes || (move.nodes[k] != i && !model_.writes_others)) {
          throw InputError(
              fmt::format("a move of node {} writes node {}, which the rules do not declare with writes_others", i + 1,
                          move.nodes[k] + 1));
        }
        option.mask |= packing_.mask(move.nodes[k]);
        option.bits = (option.bits & ~packing_.mask(move.nodes[k])) | packing_.pack(move.nodes[k], move.states[k]);
      }
      ++frame.options;
    }
    return frame;
  }

  // Moves to the daemon's next choice. False when there is none.
  bool next_choice(Frame& frame) const {
    const Word all = bit_of(frame.options) - 1;
    if (daemon_ == Daemon::synchronous) frame.choice = frame.choice == 0 ? all : all + 1;
    if (daemon_ == Daemon::central) frame.choice = frame.choice == 0 ? 1 : 2 * frame.choice;
    if (daemon_ == Daemon::distributed) ++frame.choice;
    return frame.choice != 0 && frame.choice <= all;
  }

  Transition follow(const Frame& frame) const {
    Transition step{frame.state, 0};
    for (Word left = frame.choice; left != 0; left &= left - 1) {
      const Option& option = options_[frame.first_option + static_cast<std::size_t>(__builtin_ctzll(left))];
      step = {(step.to & ~option.mask) | option.bits, step.movers | bit_of(option.node)};
    }
    return step;
  }

  Path successors(Packed state) {
    Path all;
    Frame frame = open_frame(state);
    while (next_choice(frame)) all.push_back(follow(frame));
    options_.resize(frame.first_option);
    return all;
  }

  Finding judge(Packed state) {
    packing_.unpack(state, scratch_);
    std::transform(scratch_.begin(), scratch_.end(), values_.begin(), std::cref(model_.value));
    return find_violation(algorithm_.problem, graph_, values_.data());
  }

  bool is_at_rest() const {
    for (Node i = 0; i < graph_.nodes; ++i) {
      if (model_.at_rest(graph_, values_.data(), i) != scratch_[i]) return false;
    }
    return true;
  }

  bool is_legitimate(Packed state) {
    packing_.unpack(state, scratch_);
    return model_.is_legitimate && model_.is_legitimate(graph_, scratch_.data());
  }

  // For the state on top of the path. A run counts as over once it is legitimate, so the search goes no further.
  void judge_legitimacy(Packed state, const Finding& violation) {
    if (!is_legitimate(state)) {
      if (path_.back().options == 0 && !has_failed(Property::final_is_legitimate))
        fail(Property::final_is_legitimate, "no node is enabled, but the state is not legitimate", {{state, 0}});
      return;
    }
    if (violation && !has_failed(Property::legitimate_is_optimal))
      fail(Property::legitimate_is_optimal, "the state is legitimate, but " + violation->describe(), {{state, 0}});
    for (const Transition step : successors(state)) {
      if (!has_failed(Property::legitimate_stays) && !is_legitimate(step.to))
        fail(Property::legitimate_stays, "the first state is legitimate, and the second is not", {{state, 0}, step});
    }
    path_.back().options = 0;
  }

  void enter(Packed state) {
    Frame frame = open_frame(state);
    if (model_.status && frame.options > 0) {
      const auto fault = find_tracking_fault(model_, graph_, scratch_, moves_);
      if (fault && !has_failed(fault->property)) result_.failures.push_back(*fault);
    }
    if (frame.options == 0) silent_states_.push_back(state);
    const Finding violation = judge(state);
    visited_.add(state).is_feasible = frame.is_feasible = !violation || !violation->is_infeasible;
    path_.push_back(frame);
    if (model_.is_legitimate) return judge_legitimacy(state, violation);
    if (frame.options == 0 && violation && !has_failed(Property::final_is_optimal)) {
      fail(Property::final_is_optimal, "no node is enabled, but " + violation->describe(), {{state, 0}});
    }
    if (frame.options > 0 && !violation && algorithm_.is_silent && !has_failed(Property::optimal_is_silent) &&
        is_at_rest()) {
      fail(Property::optimal_is_silent, "the state is optimal, but a node moves",
           {{state, 0}, successors(state).front()});
    }
  }

  // The part of a state that lies within the rules' radius of node i.
  Packed ball_mask(Node i) const {
    Word ball = bit_of(i);
    for (int step = 0; step < model_.rest_radius && step < static_cast<int>(graph_.nodes); ++step) {
      for (Word left = ball; left != 0; left &= left - 1) {
        for (const Node j : graph_.neighbours(static_cast<Node>(__builtin_ctzll(left)))) ball |= bit_of(j);
      }
    }
    Packed mask = 0;
    for (Node j = 0; j < graph_.nodes; ++j) mask |= (ball & bit_of(j)) != 0 ? packing_.mask(j) : 0;
    return mask;
  }

  // A node whose surroundings are those of a silent state must be at rest, whatever lies beyond.
  void test_rest_radius() {
    Packed everything = 0;
    for (Node i = 0; i < graph_.nodes; ++i) everything |= packing_.mask(i);
    std::vector<Packed> masks;
    std::vector<std::map<Packed, Packed>> silent_by_ball(graph_.nodes);
    for (Node i = 0; i < graph_.nodes; ++i) {
      masks.push_back(ball_mask(i));
      if (masks[i] == everything) continue;
      for (const Packed state : silent_states_) silent_by_ball[i].emplace(state & masks[i], state);
    }
    if (std::all_of(masks.begin(), masks.end(), [&](Packed mask) { return mask == everything; })) return;
    for_each_state(domains_, [&](const GlobalState& state) {
      const Packed packed = packing_.pack(state);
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

  void explore(Packed start) {
    for (enter(start); !path_.empty();) {
      Frame& frame = path_.back();
      const Word tried = frame.choice;
      if (!next_choice(frame)) {
        Visited& done = visited_[frame.state];
        done.longest = frame.longest;
        done.is_open = false;
        options_.resize(frame.first_option);
        path_.pop_back();
        continue;
      }
      const Transition step = follow(frame);
      const Visited next = visited_[step.to];
      if (!next.is_used) {
        frame.choice = tried;  // It is taken again once the successor is done.
        enter(step.to);
        continue;
      }
      frame.longest = std::max(frame.longest, next.longest + cost(step.movers));
      if (next.is_open && !has_failed(convergence()))
        fail(convergence(), "the last state is the first again", shortest_cycle(step.to));
      if (frame.is_feasible && !next.is_feasible && algorithm_.keeps_feasible &&
          !has_failed(Property::feasible_stays)) {
        fail(Property::feasible_stays, "the first state is feasible, but then " + judge(step.to)->describe(),
             {{frame.state, 0}, step});
      }
    }
  }

  Path shortest_cycle(Packed start) {
    std::map<Packed, Transition> came_from;
    for (std::deque<Packed> queue{start}; came_from.count(start) == 0; queue.pop_front()) {
      for (const Transition step : successors(queue.front())) {
        if (is_legitimate(step.to)) continue;
        if (came_from.emplace(step.to, Transition{queue.front(), step.movers}).second) queue.push_back(step.to);
      }
    }
    Path cycle;
    for (Packed state = start; cycle.empty() || state != start; state = came_from[state].to)
      cycle.push_back({state, came_from[state].movers});
    cycle.push_back({start, 0});
    std::reverse(cycle.begin(), cycle.end());
    return cycle;
  }

  Path longest_run(Packed start) {
    Path run = {{start, 0}};
    for (std::uint32_t left = 0; (left = visited_[run.back().to].longest) > 0;) {
      const Path steps = successors(run.back().to);
      run.push_back(*std::find_if(steps.begin(), steps.end(), [&](Transition step) {
        return visited_[step.to].longest + cost(step.movers) == left;
      }));
    }
    return run;
  }

  bool has_failed(Property property) const {
    return std::any_of(result_.failures.begin(), result_.failures.end(),
                       [&](const Counterexample& known) { return known.property == property; });
  }

  void fail(Property property, const std::string& explanation, const Path& path) {
    Counterexample& failure = result_.failures.emplace_back(Counterexample{property, explanation, {}});
    for (const Transition step : path) {
      Names movers;
      for (Node i = 0; i < graph_.nodes; ++i) {
        if ((step.movers & bit_of(i)) != 0) movers.push_back(std::to_string(i + 1));
      }
      failure.trace.push_back({movers.empty()       ? "start"
                               : movers.size() == 1 ? "node " + movers[0] + " moves"
                                                    : "nodes " + join(movers) + " move",
                               {}});
      packing_.unpack(step.to, failure.trace.back().state);
    }
  }

  const Algorithm& algorithm_;
  const RuleModel& model_;
  Network graph_;
  Offset edges_;
  Daemon daemon_;
  std::vector<GlobalState> domains_;
  Packing packing_;
  VisitedTable visited_;
  std::vector<Frame> path_;
  std::vector<Option> options_;
  std::vector<Packed> silent_states_;
  GlobalState scratch_;
  std::vector<Value> values_;
  /// Of the state that was opened last.
  std::vector<Move<RuleModel::State>> moves_;
  SearchResult result_;
};

}  // namespace

SearchResult search_instance(const Algorithm& algorithm, const SmallInstance& instance, Daemon daemon) {
  if (daemon != Daemon::stale) return StateSearch(algorithm, instance, daemon).run();
  // What is said of single states holds on fresh reads. Only fair cycles count, and no bound is claimed.
  SearchResult result = StateSearch(algorithm, instance, Daemon::central).run();
  const auto is_about_runs = [](const Counterexample& failure) { return failure.property >= Property::ends; };
  result.failures.erase(std::remove_if(result.failures.begin(), result.failures.end(), is_about_runs),
                        result.failures.end());
  result.worst = 0;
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
