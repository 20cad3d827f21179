// Keeps a maximal independent set. Each node counts its IN neighbours, so only a node that moves reads its row.
#include "ella/algorithms/engine/dynamic/queued_solver.hpp"
#include "ella/algorithms/mis/catalogue.hpp"

namespace ella::detail {

class DynamicMis : public QueuedSolver {
 public:
  DynamicMis(const RepairContext& context, const Network& network, const SolverOptions& /*options*/)
      : QueuedSolver(context), cells_(network.nodes) {
    std::vector<std::uint8_t> is_in(network.nodes);
    each_node_in_parallel("ella::mis::keep", network, [&](Node i) { is_in[i] = context.value(i); });
    each_node_in_parallel("ella::mis::count", network, [&](Node i) {
      Node count = 0;
      for (const Node j : network.neighbours(i)) count += is_in[j];
      cells_[i] = {is_in[i], count};
    });
  }

  void note_nodes(Node first) override {
    cells_.grow_to(rows().nodes);
    add_nodes(first, [&](Node i) { cells_[i].is_in = context_.value(i); });
  }

  void note_edges(const EdgeChanges& changes) override {
    each_change(changes, cells_.data(), [&](const EdgeChange& change) {
      const Node low = smaller(change.from, change.to);
      const Node high = larger(change.from, change.to);
      const Node sign = change.is_insertion ? 1 : ~Node{0};
      cells_[low].in_neighbours += sign * cells_[high].is_in;
      cells_[high].in_neighbours += sign * cells_[low].is_in;
      // Of two members that meet, the lower is first in the queue, and so leaves.
      if (must_move(low)) work().insert(low);
      if (must_move(high)) work().insert(high);
    });
  }

  void note_faults(const std::vector<Node>& nodes) override {
    add_faults(nodes, cells_.data(), [&](Node i) {
      if (cells_[i].is_in != context_.value(i)) flip(i);
    });
  }

  Outcome repair(const Limits& limits) override {
    const auto is_wrong = [&](Node i) { return must_move(i); };
    return drain(limits, cells_.data(), is_wrong, [&](Node i) {
      flip(i);
      context_.record(i, cells_[i].is_in);
      return true;
    });
  }

 private:
  struct Cell {
    Node is_in : 1;
    Node in_neighbours : 31;
  };

  bool must_move(Node i) const { return (cells_[i].is_in != 0) == (cells_[i].in_neighbours > 0); }

  void flip(Node i) {
    const Node sign = (cells_[i].is_in ^= 1) != 0 ? 1 : ~Node{0};
    const Neighbours row = whole_row(i);
    prefetch_entries(cells_.data(), row);
    for (const Node j : row) {
      cells_[j].in_neighbours += sign;
      if (must_move(j)) work().insert(j);
    }
  }

  GrowingArray<Cell> cells_;
};

Engine dynamic_mis_engine() { return {"keeper-mis", construct_dynamic<DynamicMis>, false}; }

}  // namespace ella::detail
