// An algorithm as the registry holds it.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "ella/algorithms/engine/rules.hpp"
#include "ella/algorithms/engine/solver.hpp"

namespace ella {

/// The most moves that an algorithm is said to take.
struct Bound {
  /// Empty if there is none.
  std::string text;
  double (*limit)(double nodes, double edges) = nullptr;
  /// Whether it limits lockstep rounds instead.
  bool counts_rounds = false;
};

/// What an algorithm claims. `ella check` tests the claims, and `ella list` shows them.
struct Claims {
  std::string name;
  std::string summary;
  /// The schedules that it is correct under; the first is its default.
  std::vector<Schedule> schedules;
  Bound bound{};
  /// On fresh reads, a feasible state stays feasible.
  bool keeps_feasible = false;
  /// No node is enabled in an optimal state whose auxiliary variables are at rest.
  bool is_silent = true;
  /// Its rules read services and demands.
  bool takes_services = false;
};

namespace detail {

/// A rule set's own code, behind states widened to 32 bits, for the model checker.
struct RuleModel {
  using State = std::uint32_t;
  static constexpr Node most_nodes = 24;

  std::function<Move<State>(const Adjacency&, const ServiceSets&, const State*, Node)> step;
  std::function<std::vector<State>(const Adjacency&, Node)> states;
  std::function<State(const Adjacency&, const Value*, Node)> at_rest;
  std::function<Value(State)> value;
  std::function<std::string(State)> show;
  bool writes_others = false;

  /// What the tracked kernel relies on. These are empty for rules without a `status`.
  std::function<std::uint8_t(const Adjacency&, const ServiceSets&, const State*, Node)> status;
  /// Whether the kernel would look at node j again, in these states and with this status, if node i took a new state.
  std::function<bool(const Adjacency&, const State*, Node j, std::uint8_t status, Node i, State)> notices;
  /// Whether node i, in this state, adds to a count although the kernel takes it to add to none.
  std::function<bool(const Adjacency&, Node i, State)> counts_unseen;
};

using SolverFactory = std::function<std::unique_ptr<Solver>(const Instance&, const SolverOptions&)>;

/// A kernel written for one algorithm and schedule.
struct HandTuned {
  /// What results call its code.
  std::string engine;
  SolverFactory make;
  /// False if it may count several of the rules' moves as one.
  bool counts_every_move = true;
};

struct Algorithm : Claims {
  Problem problem = Problem::mis;
  /// For every schedule. Empty for a baseline that is no rule set.
  SolverFactory direct{};
  /// For async, lockstep and exclusive. Empty for rules without a `status`.
  SolverFactory tracked{};
  std::map<Schedule, HandTuned> hand_tuned{};
  /// The algorithm whose rules those two kernels run, if not this one's own: `mis` for `mvc`.
  std::string mirror_of{};
  std::shared_ptr<const RuleModel> model{};

  /// It ignores the start that it is given.
  bool needs_clean_start = false;
  /// Uncorrected rules, kept so that their failure can be watched.
  bool is_faulty = false;

  Algorithm& tune(Schedule schedule, HandTuned kernel);
  bool is_correct_under(Schedule schedule) const;
  bool has_kernel(Schedule schedule, Kernel kernel) const;
  /// Null where `direct` or `tracked` code runs, as it does for `tuned` if there is nothing faster.
  const HandTuned* find_hand_tuned(Schedule schedule, Kernel kernel) const;
  std::unique_ptr<Solver> make_solver(const Instance& instance, const SolverOptions& options) const;
};

/// An independent-set algorithm with IN and OUT exchanged, which solves vertex cover.
Algorithm mirrored(const Algorithm& independent_set);

template <class SolverType>
std::unique_ptr<Solver> construct(const Instance& instance, const SolverOptions& options) {
  return std::make_unique<SolverType>(instance, options);
}

inline Bound twice_the_nodes() {
  return {"2n", [](double n, double) { return 2 * n; }};
}

}  // namespace detail
}  // namespace ella
