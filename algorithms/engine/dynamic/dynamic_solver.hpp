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

/// What a keeper works on. All of it outlives the keeper.
struct Estate {
  const ChangingGraph& graph;
  const Services& services;
  Ledger& ledger;
  /// Every call spends it. Once it is gone the keeper is dropped, and a whole run starts from the ledger's values.
  Fuel& fuel;
  /// 1 if the keeper's set is the complement of the ledger's.
  Value inversion = 0;

  Value value(Node i) const { return ledger.values()[i] ^ inversion; }
  void record(Node i, Value value) const { ledger.record(i, value ^ inversion); }
};

/// It is made for a state that has converged, and hears of each change once that has been made. It runs on one host
/// thread, which for a few changes is faster than starting any other, or a GPU.
class Keeper {
 public:
  explicit Keeper(const Estate& estate) : estate_(estate) {}
  Keeper(const Keeper&) = delete;
  Keeper& operator=(const Keeper&) = delete;
  virtual ~Keeper() = default;

  /// The nodes from `first` on are new, and have no edges yet.
  virtual void note_nodes(Node first) = 0;
  /// These changed the graph, in this order.
  virtual void note_edges(const EdgeChanges& changes) = 0;
  virtual void note_services(Node /*i*/) {}
  /// The ledger has new values for these nodes.
  virtual void note_faults(const std::vector<Node>& nodes) = 0;
  /// Converges again, unless the fuel runs out.
  virtual Outcome mend(const Limits& limits) = 0;

 protected:
  ChangingRows rows() const { return estate_.graph.rows(); }

  Estate estate_;
};

/// The network is the estate's, and is valid during this call alone.
using KeeperFactory = std::function<std::unique_ptr<Keeper>(const Estate&, const Network&, const SolverOptions&)>;

/// An algorithm's way of keeping a solution.
struct Upkeep {
  /// What results call its code.
  std::string engine{};
  /// Empty if there is no keeper.
  KeeperFactory make{};
  /// About how many passes over all rows a whole run costs. The dearer that is, the more fuel a keeper gets.
  Offset passes_of_a_run = 1;
  /// Whether it also mends faults on a fixed graph much faster than the solver's own repair.
  bool is_best_for_faults = false;
};

template <class KeeperType>
std::unique_ptr<Keeper> construct_keeper(const Estate& estate, const Network& network, const SolverOptions& options) {
  return std::make_unique<KeeperType>(estate, network, options);
}

}  // namespace ella::detail
