// A timed, verified run.
#pragma once

#include "ella/harness/measure/execution.hpp"

namespace ella::detail {

/// A setup on a workload, ready to be run any number of times. On ranks, every rank must call each member, and the time
/// is the slowest one's.
class Trial {
 public:
  Trial(Workload& workload, const Setup& setup);

  /// Resets the state and runs. Only the run is timed.
  Measurement run();
  /// Makes the status `invalid` if a run that ended is not optimal. `is_last` says that no run follows.
  void verify(Measurement& measurement, bool is_last = false);
  /// Fills in `daemon_rounds`, which under `exclusive` takes a replay.
  void count_rounds(Measurement& measurement);
  /// Does nothing unless the start is a churn.
  void solve_afresh(Measurement& measurement) { execution_->solve_afresh(measurement, limits_); }
  /// After the last `verify`, for the root, with the nodes numbered as in the input.
  std::vector<Value> take_solution() { return execution_->take_solution(); }

 private:
  bool is_root_;
  Method method_;
  std::unique_ptr<Execution> execution_;
  Limits limits_;
};

}  // namespace ella::detail
