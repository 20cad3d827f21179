// An algorithm as the registry holds it.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "ella/algorithms/engine/model/kernel_table.hpp"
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

/// A move is one node's, and a step is all that the daemon does at once. A round ends once every node that was enabled
/// at its start has moved or been disabled.
enum class RunCost { moves, steps, rounds };

struct GraphSize {
  /// The diameter of a graph in several parts is the greatest of theirs.
  double nodes, edges, max_degree, diameter;
};

/// A limit on one cost of every run, for the checker.
struct RunBound {
  RunCost cost;
  std::string text;
  double (*limit)(const GraphSize&);
  /// Of `central`, `distributed` and `lockstep`. If there are none, it is claimed under all three.
  std::vector<Schedule> under{};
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
  /// Beside `bound`.
  std::vector<RunBound> bounds{};
};

namespace detail {

/// Between an algorithm's values and the states that ranks send each other.
struct RankStates {
  /// For a start. If empty, the states are its values.
  std::function<std::vector<std::uint32_t>(const Network&, const Start&)> of_start{};
  /// Whether that needs the rows, and so the whole graph in one place.
  bool start_reads_graph = false;
  /// If empty, a state is its value.
  std::function<Value(std::uint32_t)> value{};
};

struct Algorithm : Claims {
  ProblemMaker defined_by = nullptr;
  ProblemDefinition problem{};
  KernelTable kernels{};
  /// Null for a baseline that is no rule set.
  std::shared_ptr<const RuleModel> model{};
  RankStates rank_states{};
  /// Whether a value is the neighbour that a node points at, and must go with that edge.
  bool points_at_neighbours = false;
  /// The algorithm whose kernels it runs, if not its own.
  std::string mirror_of{};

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
  bool is_rule_set() const { return model != nullptr; }
  bool has_status() const { return is_rule_set() && model->probe_status != nullptr; }
  /// Adds code that was written by hand for this schedule.
  Algorithm& tune(Schedule schedule, const Engines& engines);
  /// The same for a kernel across ranks that serves both `bulk` and `async`. Its name gains the schedule's.
  Algorithm& tune_for_ranks(const Engine& engine);
  /// `bulk` and the seeded daemons need not be declared, where other schedules stand for them.
  bool is_correct_under(Schedule schedule) const;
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
