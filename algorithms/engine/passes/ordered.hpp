// The schedule of the tuned async kernels: one pass over a set of nodes, in place and in priority order, with no
// barrier and no waiting.
//
// A pass has
//   Word word(index), bool contains(node)   the nodes that it may still have to visit
//   Node visit(node, VisitContext)          `unblocked`, or a higher node of the pass that must be settled first
//   skips_isolated                          whether a node without neighbours needs no visit
//   Count move(node, lanes)                 in the wide shape, once for each node that is settled: its moves
// Two workers may visit one node, so a visit must write the same whoever makes it, and however late.
//
// It has three forms, which differ in what a blocked node can count on. A CPU's worker can do the blocker's chunk
// itself. A GPU's thread can only join a wait list. In distributed/ordered_kernel.hpp the blocker may be a ghost.
#pragma once

#include "ella/algorithms/engine/passes/chunked_pass.hpp"
#include "ella/algorithms/engine/passes/wide_pass.hpp"

namespace ella::detail {

class OrderedSchedule {
 public:
  /// With shuffled ids the first sweep leaves little. On a chain, the host's second batch of launches ends the sweeps,
  /// lets the nodes wait, and leaves the rest to one team.
  static constexpr ListLoop::Plan usual_plan{/*blind_launches=*/3, /*sweeps=*/5, /*patience=*/10};

  explicit OrderedSchedule(const Launcher& launcher)
      : launcher_(launcher),
        workers_(useful_workers(launcher)),
        loop_(launcher),
        waiting_(launcher, launcher.shape().wide ? WaitListStorage::Use::racing : WaitListStorage::Use::none) {}

  int workers() const { return workers_; }
  const ListLoop& loop() const { return loop_; }

  /// False if the budget ran out.
  template <class Pass>
  bool run(const char* label, const Pass& pass, Budget& budget, const ListLoop::Plan& plan = usual_plan) const {
    return launcher_.shape().wide ? run_wide(label, pass, budget, plan) : run_chunked(label, pass, budget);
  }

  template <class Pass>
  bool run_chunked([[maybe_unused]] const char* label, [[maybe_unused]] const Pass& pass, Budget& budget) const {
    budget.add_pass();
    if constexpr (is_host_backend) {
      const Deadline deadline = launcher_.deadline_for_pass();
      ChunkedPass<Pass> chunked(launcher_.graph(), pass, launcher_.chunk_words(workers_), workers_, deadline);
      run_region(label, workers_, [&](int worker) { chunked.work(worker); });
      if (deadline.has_passed()) stop_if_late();
    }
    return true;
  }

  template <class Pass>
  bool run_wide(const char* label, const Pass& pass, Budget& budget, const ListLoop::Plan& plan = usual_plan) const {
    budget.add_pass();
    const ListLoop::Result result =
        loop_.run(label, loop_.all_nodes(plan.reach), plan, budget, WidePass<Pass>{pass, waiting_.lists()});
    return budget.add_moves(Moves{result.sum, !result.has_ended});
  }

 private:
  // One, if the graph is so small that workers would trade the same few cache lines, or if most of a sample of its
  // nodes have a neighbour in the next chunks up: then the chunks form a chain.
  static int useful_workers(const Launcher& launcher) {
    const KernelGraph& graph = launcher.graph();
    const int workers = launcher.workers_for(graph.nodes / 2);
    if (workers == 1 || launcher.shape().wide || launcher.shape().chunk != 0) return workers;
    constexpr Node samples = 64;
    const std::size_t two_chunks = 128 * launcher.chunk_words(workers);
    Node chained = 0;
    for (Node k = 0; k < samples; ++k) {
      const auto i = static_cast<Node>(mix(k) % graph.nodes);
      const Neighbours higher = graph.neighbours(i).above(i);
      chained += higher.size() > 0 && higher[0] - i < two_chunks ? 1 : 0;
    }
    return chained > samples * 3 / 4 ? 1 : workers;
  }

  const Launcher& launcher_;
  int workers_;
  ListLoop loop_;
  WaitListStorage waiting_;
};

}  // namespace ella::detail
