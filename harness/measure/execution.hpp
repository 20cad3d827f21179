// The part of a trial that depends on who holds the state: a solver, a dynamic solution, or the ranks.
#pragma once

#include "ella/algorithms/engine/backend/traffic.hpp"
#include "ella/harness/measure/workload.hpp"
#include "ella/inputs/base/parallel.hpp"
#include "ella/inputs/base/profiling.hpp"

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
  /// With the nodes numbered as in the input.
  Finding violation{};
  /// The dynamic solver's name, if no other code ran.
  std::string engine{};
  /// After a churn: how many values its batches changed, in all.
  std::uint64_t changed_nodes = 0;
  FreshSolve fresh{};
  double prepare_seconds = 0;
  bool was_finished_in_lockstep = false;
  /// Between ranks.
  std::uint64_t messages = 0, bytes = 0, edge_cut = 0;
  /// The longest that one rank waited for others, in all.
  double wait_seconds = 0;
  /// The most threads that worked at once, on all ranks together.
  std::uint64_t workers = 0;
  /// As in `time_stream`; 0 on ranks.
  double stream_seconds = 0;
  /// A seeded daemon's steps; and rounds as the literature counts them, or 0 where those are not known.
  std::uint64_t daemon_steps = 0, daemon_rounds = 0;
};

class Execution {
 public:
  Execution() = default;
  Execution(const Execution&) = delete;
  Execution& operator=(const Execution&) = delete;
  virtual ~Execution() = default;

  /// Resets the state and runs. Only the run is timed.
  virtual Measurement run(const Limits& limits) = 0;
  /// Fills in the size of the solution, and what is wrong with it. After the last run it may free memory first.
  virtual void judge(Measurement& measurement, bool is_last) = 0;
  /// For `Method::make_round_counter`, outside the time.
  virtual std::uint64_t replay_for_rounds(const Measurement& /*measurement*/, const Limits& /*limits*/) { return 0; }
  virtual void solve_afresh(Measurement& /*measurement*/, const Limits& /*limits*/) {}
  /// After the last `judge`, for the root, with the nodes numbered as in the input.
  virtual std::vector<Value> take_solution() = 0;
};

std::unique_ptr<Execution> execute_in_process(Workload& workload, const Setup& setup);
std::unique_ptr<Execution> execute_on_ranks(Workload& workload, const Setup& setup);

/// What surrounds the timed part of a trial. The caller starts its clock just after making this.
class TimedPart {
 public:
  TimedPart() {
    // Threads fall asleep while one of them verifies and resets. Waking them is no part of any algorithm.
    run_workers("ella::wake", host_threads(), [](int) {});
    take_most_workers();
    region_.emplace("ella::timed");
  }

  /// Returns the most threads that worked at once.
  std::uint64_t end() {
    region_.reset();
    return take_most_workers();
  }

 private:
  std::optional<ToolRegion> region_;
};

/// For a run of rules with legitimate states that fell silent.
inline Finding deadlock_of(const Algorithm& algorithm) {
  return infeasible(algorithm.is_rule_set() && algorithm.model->may_rest
                        ? "no node is enabled, but the state is not legitimate"
                        : "no node is enabled: a deadlock, since these rules never fall silent. If a legitimate state "
                          "may, they need may_rest");
}

/// With each of its nodes replaced by that node's entry of `numbers`, unless that is empty.
inline Finding renumbered(Finding finding, const std::vector<Node>& numbers) {
  if (!finding || numbers.empty()) return finding;
  for (Node* node : {&finding->node, &finding->second, &finding->third})
    *node = *node < numbers.size() ? numbers[*node] : no_node;
  return finding;
}

}  // namespace ella::detail
