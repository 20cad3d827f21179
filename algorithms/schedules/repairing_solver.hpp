#pragma once

#include "ella/algorithms/parallel/worklist.hpp"
#include "ella/algorithms/schedules/state_solver.hpp"

namespace ella::detail {

/// A solver that can mend a converged state at a cost that follows the damage.
template <class Rules>
class RepairingSolver : public StateSolver<Rules> {
 public:
  /// Mending one node costs about as much as scanning `mend_cost` of them.
  RepairingSolver(const Instance& instance, const SolverOptions& options, Node mend_cost = 64)
      : StateSolver<Rules>(instance, options),
        worklist_(instance.graph().nodes()),
        changed_("ella::repair::changed", instance.graph().nodes() / mend_cost + 64) {}

  Outcome repair(const std::vector<Node>& changed, const Limits& limits) final {
    // Beyond this, a scan in order and in parallel beats one thread's scattered reads.
    if (changed.size() > changed_.size()) return this->run(limits);
    Budget budget(limits);
    changed_.upload(changed.data(), changed.size());
    budget.add_pass();
    budget.add_moves(mend({changed_.data(), changed_.data() + changed.size()}, budget.deadline()));
    return budget.outcome();
  }

  /// Returns the number of moves. `changed` is in device memory.
  virtual Count mend(Neighbours changed, Deadline deadline) = 0;

 protected:
  WorklistStorage worklist_;

 private:
  Array<Node> changed_;
};

}  // namespace ella::detail
