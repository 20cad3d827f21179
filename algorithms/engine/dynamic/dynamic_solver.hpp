// What keeps a solution while its graph changes, at a cost that follows the changes. No Kokkos shows here.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "ella/algorithms/engine/backend/work_limit.hpp"
#include "ella/algorithms/engine/dynamic/change_log.hpp"
#include "ella/algorithms/engine/model/solver.hpp"
#include "ella/inputs/graph/changing_graph.hpp"

namespace ella::detail {

/// What a dynamic solver works on. All of it outlives the dynamic solver.
struct RepairContext {
  const ChangingGraph& graph;
  const Services& services;
  ChangeLog& change_log;
  /// Every call spends it. Once it is gone the dynamic solver is dropped, and a whole run starts from the change log's
  /// values.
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

/// The network is the context's, and is valid during this call alone.
using DynamicFactory =
    std::function<std::unique_ptr<DynamicSolver>(const RepairContext&, const Network&, const SolverOptions&)>;

/// An algorithm's way of keeping a solution.
struct Upkeep {
  /// What results call its code.
  std::string engine{};
  /// Empty if there is no dynamic solver.
  DynamicFactory make{};
  /// About how many passes over all rows a whole run costs. The dearer that is, the more work a dynamic solver may do.
  Offset passes_of_a_run = 1;
  /// Whether it also repairs faults on a fixed graph much faster than the solver's own repair.
  bool is_best_for_faults = false;
};

template <class SolverType>
std::unique_ptr<DynamicSolver> construct_dynamic(const RepairContext& context, const Network& network,
                                                 const SolverOptions& options) {
  return std::make_unique<SolverType>(context, network, options);
}

}  // namespace ella::detail
