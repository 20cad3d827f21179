#pragma once

#include "ella/algorithms/engine/containers/worklist.hpp"
#include "ella/algorithms/engine/generic/state_solver.hpp"

namespace ella::detail {

/// What a repair on one thread costs against a scan, which goes in order and in parallel.
struct RepairCost {
  /// A changed node costs as much as scanning this many.
  Node nodes_scanned = 64;
  /// An entry of a row costs as much as scanning this many.
  Offset entries_scanned = 64;
};

/// A solver that can repair a converged state at a cost that follows the damage, and is at most that of two scans.
template <class Rules>
class RepairingSolver : public StateSolver<typename Rules::State> {
 public:
  RepairingSolver(const Instance& instance, const SolverOptions& options, RepairCost cost)
      : StateSolver<typename Rules::State>(instance, options, codec_of<Rules>),
        worklist_(this->launcher_.shape().wide ? 0 : instance.graph().nodes()),
        limit_(least_work + (instance.graph().nodes() + 2 * instance.graph().edges()) / cost.entries_scanned),
        changed_("ella::repair::changed", instance.graph().nodes() / cost.nodes_scanned + least_changes) {}

  Outcome repair(const std::vector<Node>& changed, const Limits& limits) final {
    const bool is_wide = this->launcher_.shape().wide;
    if (changed.size() > changed_.size() || (is_wide && !has_wide_mender())) return this->run(limits);
    const std::uint64_t begun = now_nanoseconds();
    Budget budget(limits);
    changed_.upload(changed.data(), changed.size());
    const Neighbours nodes{changed_.data(), changed_.data() + changed.size()};
    const Count moves = is_wide ? mend_wide(nodes, budget) : mend(nodes, budget.deadline());
    budget.add_pass();
    if (!budget.add_moves(moves % gave_up) || moves < gave_up) return budget.outcome();
    const Outcome repaired = budget.outcome();
    const Outcome rest = this->run(
        {limits.moves - repaired.moves, limits.seconds - 1e-9 * static_cast<double>(now_nanoseconds() - begun)});
    return {rest.status, repaired.moves + rest.moves, repaired.rounds + rest.rounds};
  }

  /// On one host thread. Returns the number of moves, plus `gave_up` if `limit_` ran out.
  virtual Count mend(Neighbours changed, Deadline deadline) = 0;

  /// The same in the wide shape, with `changed` in device memory. Without it, a repair there is an ordinary run: one
  /// thread of a GPU would take longer for a few nodes than all of them take for the graph.
  virtual bool has_wide_mender() const { return false; }
  virtual Count mend_wide(Neighbours /*changed*/, const Budget& /*budget*/) { return gave_up; }

 protected:
  WorklistStorage worklist_;
  WorkLimit limit_;

 private:
  /// However small the graph, this much is repaired and not scanned.
  static constexpr Offset least_work = 4096;
  static constexpr Node least_changes = 64;

  Array<Node> changed_;
};

}  // namespace ella::detail
