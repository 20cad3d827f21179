// A dynamic solver keeps a solution while its graph changes, at a cost that follows the changes. No Kokkos shows here.
#pragma once

#include <memory>

#include "ella/algorithms/engine/dynamic/change_log.hpp"
#include "ella/algorithms/engine/dynamic/work_limit.hpp"
#include "ella/algorithms/engine/model/kernel_table.hpp"
#include "ella/algorithms/engine/model/solver.hpp"
#include "ella/inputs/graph/changing_graph.hpp"

namespace ella::detail {

/// What a dynamic solver works on. All of it outlives the dynamic solver.
struct RepairContext {
  const ChangingGraph& graph;
  const Services& services;
  ChangeLog& change_log;
  /// Every call spends it. Once it is spent, a whole run takes over from the change log's values.
  WorkLimit& limit;
  /// 1 if the dynamic solver's set is the complement of the change log's.
  Value inversion = 0;

  Value value(Node i) const { return change_log.values()[i] ^ inversion; }
  void record(Node i, Value value) const { change_log.record(i, value ^ inversion); }
};

/// It is made for a state that has converged, and is told of each change once that has been made. It runs on one host
/// thread, which for a few changes is faster than starting any other, or a GPU.
class DynamicSolver {
 public:
  explicit DynamicSolver(const RepairContext& context) : context_(context) {}
  DynamicSolver(const DynamicSolver&) = delete;
  DynamicSolver& operator=(const DynamicSolver&) = delete;
  virtual ~DynamicSolver() = default;

  /// The nodes from `first` on are new, and have no edges yet.
  virtual void note_nodes(Node first) = 0;
  /// These changed the graph, in this order.
  virtual void note_edges(const EdgeChanges& changes) = 0;
  virtual void note_services(Node /*i*/) {}
  /// The change log has new values for these nodes.
  virtual void note_faults(const std::vector<Node>& nodes) = 0;
  /// Converges again, unless the work limit is spent first.
  virtual Outcome repair(const Limits& limits) = 0;

 protected:
  ChangingRows rows() const { return context_.graph.rows(); }

  RepairContext context_;
};

template <class SolverType>
std::unique_ptr<DynamicSolver> construct_dynamic(const RepairContext& context, const Network& network,
                                                 const SolverOptions& options) {
  return std::make_unique<SolverType>(context, network, options);
}

}  // namespace ella::detail
