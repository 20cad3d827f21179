// A timed, verified run across ranks.
#pragma once

#include "ella/harness/measure/spread_graph.hpp"
#include "ella/harness/measure/trial.hpp"

namespace ella::detail {

/// Every rank must call each member. What they return is the same on all, unless it says otherwise.
class RankTrial {
 public:
  RankTrial(RankWorkload& workload, Setup setup);

  /// Resets the state and runs. The time is the slowest rank's.
  Measurement run();
  /// Makes the status `invalid` if a run that ended is not optimal. The root gets the violation, in natural numbers.
  /// If this is the last run, the solver goes first, to make room.
  void verify(Measurement& measurement, bool is_last = false);
  /// After `verify`, for the root: the solution in natural numbers.
  std::vector<Value> collect_solution();
  /// Frees all but the solution.
  void release();

 private:
  void make_solver();
  /// Starts again, for as long as guards want what the ranks do not have.
  Measurement run_from(const std::function<const Words&()>& start, const Limits& limits);
  void finish_in_lockstep(Measurement& measurement);
  Words owned_to_slab(const Words& local);
  void verify_in_parts(Measurement& measurement);
  void verify_on_root(Measurement& measurement);
  std::uint64_t solution_size_in_parts();

  RankWorkload& workload_;
  Communicator& communicator_;
  Setup setup_;
  int depth_ = 1;
  std::uint32_t published_ = 0;
  std::optional<PosedPart> posed_;
  /// For the verifier, if it reads farther than the guards.
  std::optional<PosedPart> deeper_;
  std::optional<Words> start_;
  std::unique_ptr<RankSolver> solver_;
  /// An array of the slab.
  Words solution_;
};

}  // namespace ella::detail
