// An algorithm as the registry holds it.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "ella/algorithms/engine/distributed/rank_solver.hpp"
#include "ella/algorithms/engine/dynamic/dynamic_solver.hpp"
#include "ella/algorithms/engine/model/rule_model.hpp"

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
  /// The rules' own, beside those of their problem.
  std::vector<Parameter> parameters{};
};

namespace detail {

using SolverFactory = std::function<std::unique_ptr<Solver>(const Instance&, const SolverOptions&)>;

/// A kernel written for one algorithm and schedule.
struct HandTuned {
  /// What results call its code.
  std::string engine;
  SolverFactory make;
  /// False if it may count several of the rules' moves as one.
  bool counts_every_move = true;
  /// For a graph that changes, if it has a dynamic solver of its own.
  std::function<Upkeep(const Services&)> upkeep{};
};

struct Algorithm : Claims {
  ProblemMaker defined_by = nullptr;
  ProblemDefinition problem{};
  /// For every schedule. Empty for a baseline that is no rule set.
  SolverFactory direct{};
  /// For async, lockstep and exclusive. Empty for rules without a `status`.
  SolverFactory tracked{};
  /// The tracked kernel for a graph that changes. Empty too for rules that never fall silent.
  DynamicFactory dynamic{};
  /// Whether a value is the neighbour that a node points at, and must go with that edge.
  bool points_at_neighbours = false;
  std::map<Schedule, HandTuned> hand_tuned{};
  /// The algorithm whose rules those two kernels run, if not this one's own.
  std::string mirror_of{};
  std::shared_ptr<const RuleModel> model{};
  RankSupport ranks{};

  /// It ignores the start that it is given.
  bool needs_clean_start = false;
  /// Uncorrected rules, kept so that their failure can be watched.
  bool is_faulty = false;

  /// With no bound, it may take about n^2 moves even if its problem is local.
  bool has_long_runs = false;
  /// A user's algorithm may take its name, since programs that use that name are older than this algorithm.
  bool yields_its_name = false;
  /// The problem's sequential solver, if it has one. The registry sets it.
  SolverFactory reference{};

  /// The problem's, and then the rules' own.
  ParameterList all_parameters() const;
  Algorithm& tune(Schedule schedule, HandTuned kernel);
  /// For both `bulk` and `async`.
  Algorithm& tune_for_ranks(const RankSupport::Tuned& kernel);
  /// `bulk` is one of the ways in which `async` can run.
  bool is_correct_under(Schedule schedule) const;
  bool has_kernel(Schedule schedule, Kernel kernel) const;
  /// Null where `direct` or `tracked` code runs, as it does for `tuned` if there is nothing faster.
  const HandTuned* find_hand_tuned(Schedule schedule, Kernel kernel) const;
  std::unique_ptr<Solver> make_solver(const Instance& instance, const SolverOptions& options) const;
};

/// One with no kernel yet.
Algorithm algorithm_for(ProblemMaker problem, const Claims& claims);

/// One that is no rule set, and always starts from nothing.
Algorithm clean_start_algorithm(const std::string& name, const std::string& summary, ProblemMaker problem,
                                Schedule schedule, SolverFactory factory);

/// The baseline that runs a problem's `reference`.
Algorithm reference_algorithm(ProblemMaker problem);

inline std::vector<Schedule> every_rule_schedule() {
  return {Schedule::async, Schedule::lockstep, Schedule::exclusive, Schedule::stale};
}

/// Without std::make_unique, whose pointer to each class would be one more template to compile.
template <class SolverType>
std::unique_ptr<Solver> construct(const Instance& instance, const SolverOptions& options) {
  return std::unique_ptr<Solver>(new SolverType(instance, options));
}

inline Bound twice_the_nodes() {
  return {"2n", [](double n, double) { return 2 * n; }};
}

}  // namespace detail
}  // namespace ella
