// A timed, verified run.
#pragma once

#include "ella/harness/measure/workload.hpp"

namespace ella::detail {

/// The same method on the graph after a churn, from the clean start.
struct FreshSolve {
  double seconds = 0;
  std::uint64_t solution_size = 0;
  /// Against the solution before the churn.
  std::uint64_t changed_nodes = 0;
};

struct Measurement {
  Outcome outcome;
  double seconds = 0;
  Traffic traffic{};
  std::uint64_t solution_size = 0;
  Finding violation{};
  /// The dynamic solver's name, if no other code ran.
  std::string engine{};
  /// After a churn: how many values its batches changed, in all.
  std::uint64_t changed_nodes = 0;
  FreshSolve fresh{};
  double prepare_seconds = 0;
  /// Between ranks.
  std::uint64_t messages = 0, bytes = 0;
};

/// A setup on a workload, ready to be run any number of times.
class Trial {
 public:
  Trial(Workload& workload, const Setup& setup);

  /// Resets the state and runs. Only the run is timed.
  Measurement run();
  /// Makes the status `invalid` if a run that ended is not optimal.
  void verify(Measurement& measurement) const;
  /// Does nothing unless the start is a churn.
  void solve_afresh(Measurement& measurement) const;

  const Prepared& prepared() const { return prepared_; }
  /// After the last run.
  std::vector<Value> values() const { return is_followed_ ? followed_values_ : solver_->values(); }

 private:
  Limits limits() const;
  Measurement run_solver();
  Measurement run_follower();

  Setup setup_;
  const Prepared& prepared_;
  const Start& start_;
  /// Null for other starts.
  const Churn* churn_;
  /// What the result must solve.
  Instance final_;
  /// Whether a `DynamicSolution` runs, and not the solver alone.
  bool is_followed_;
  /// Null for a churn, where each changed graph needs its own.
  std::shared_ptr<Solver> solver_;
  std::vector<Value> followed_values_;
};

}  // namespace ella::detail
