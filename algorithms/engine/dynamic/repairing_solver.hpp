// Repair on the graph as it was given, with nothing kept from the run before.
//
// A dynamic solver could do this too, but it must first fill its arrays for every node, and it works on the host. A
// first repair of 100 faults among 2M nodes takes 180 to 1,000 times as long that way. So that takes over only where
// repairs go on and on.
#pragma once

#include "ella/algorithms/engine/containers/worklist.hpp"
#include "ella/algorithms/engine/dynamic/work_limit.hpp"
#include "ella/algorithms/engine/generic/state_solver.hpp"
#include "ella/inputs/base/profiling.hpp"

#include <optional>

namespace ella::detail {

/// What a repair on one thread costs against a scan, which goes in order and in parallel.
struct RepairCost {
  /// A changed node costs as much as scanning this many.
  Node nodes_scanned = 64;
  /// An entry of a row costs as much as scanning this many.
  Offset entries_scanned = 64;
  /// Without code for the wide shape, a repair there is an ordinary run: one thread of a GPU would take longer for a
  /// few nodes than all of them take for the graph.
  bool has_wide_repair = true;
};

/// `visit(node)` for nodes far apart, with their rows and their neighbours' states fetched ahead.
template <class State, class Visit>
void visit_scattered(const KernelGraph& graph, const State* states, Neighbours nodes, const Visit& visit) {
  const Node* list = nodes.first;
  const auto visit_item = [&](std::size_t k) { visit(list[k]); };
  const auto fetch_states = [&](std::size_t k) {
    prefetch(&states[list[k]]), prefetch_entries(states, graph.neighbours(list[k]));
  };
  for_each_listed(graph, list, 1, 0, nodes.size(), visit_item, ahead<4>(fetch_states));
}

/// A solver that can repair a converged state at a cost that follows the damage, and is at most that of two scans.
template <class Rules>
class RepairingSolver : public StateSolver<typename Rules::State> {
 public:
  RepairingSolver(const Instance& instance, const SolverOptions& options, RepairCost cost)
      : StateSolver<typename Rules::State>(instance, options, codec_of<Rules>),
        worklist_(this->launcher_.shape().wide ? 0 : instance.graph().nodes()),
        limit_(least_work + (instance.graph().nodes() + 2 * instance.graph().edges()) / cost.entries_scanned),
        can_repair_(cost.has_wide_repair || !this->launcher_.shape().wide),
        changed_("ella::repair::changed", instance.graph().nodes() / cost.nodes_scanned + least_changes) {}

  Outcome repair(const std::vector<Node>& changed, const Limits& limits) final {
    if (!can_repair_ || changed.size() > changed_.size()) return this->run(limits);
    const std::uint64_t begun = now_nanoseconds();
    Budget budget(limits);
    changed_.upload(changed.data(), changed.size());
    std::optional<LoneKernel> kernel;
    if (!this->launcher_.shape().wide) kernel.emplace("ella::repair");
    const Moves moves = repair_around({changed_.data(), changed_.data() + changed.size()}, budget);
    kernel.reset();
    budget.add_pass();
    if (!budget.add_moves(moves.count) || !moves.is_cut_short) return budget.outcome();
    const double seconds = 1e-9 * static_cast<double>(now_nanoseconds() - begun);
    return followed_by(budget.outcome(), this->run({limits.moves - moves.count, limits.seconds - seconds}));
  }

  /// `changed` is in device memory. In the CPU's shape it runs on one thread, and is cut short at a copy of `limit_`.
  virtual Moves repair_around(Neighbours changed, const Budget& budget) = 0;

 protected:
  WorklistStorage worklist_;
  WorkLimit limit_;

 private:
  /// However small the graph, this much is repaired and not scanned.
  static constexpr Offset least_work = 4096;
  static constexpr Node least_changes = 64;

  bool can_repair_;
  Array<Node> changed_;
};

}  // namespace ella::detail
