// Keeps a Grundy colouring. A node takes its lowest free colour when a new edge puts it in conflict, or when it loses
// a neighbour of a lower colour than its own.
#include "ella/algorithms/colouring/catalogue.hpp"
#include "ella/algorithms/colouring/repair.hpp"
#include "ella/algorithms/engine/dynamic/queued_solver.hpp"

namespace ella::detail {

class DynamicColouring : public QueuedSolver {
 public:
  DynamicColouring(const RepairContext& context, const Network& network, const SolverOptions& /*options*/)
      : QueuedSolver(context), colours_(network.nodes), shades_(network.nodes) {
    each_node_in_parallel("ella::colouring::keep", network, [&](Node i) { palette().set(i, context.value(i)); });
  }

  void note_nodes(Node first) override {
    colours_.grow_to(rows().nodes);
    shades_.grow_to(rows().nodes);
    add_nodes(first, [&](Node i) { palette().set(i, context_.value(i)); });
  }

  void note_edges(const EdgeChanges& changes) override {
    each_change(changes, shades_.data(), [&](const EdgeChange& change) {
      const Value from = palette().colour(change.from);
      const Value to = palette().colour(change.to);
      if (change.is_insertion && from == to) work().insert(smaller(change.from, change.to));
      if (!change.is_insertion && from != to) work().insert(from > to ? change.from : change.to);
    });
  }

  void note_faults(const std::vector<Node>& nodes) override {
    add_faults(nodes, shades_.data(), [&](Node i) { give_colour(i, context_.value(i)); });
  }

  Outcome repair(const Limits& limits) override {
    return drain(limits, shades_.data(), [&](Node i) {
      const Value lowest = first_free(whole_row(i), palette());
      if (!give_colour(i, lowest)) return false;
      context_.record(i, lowest);
      return true;
    });
  }

 private:
  Palette palette() const { return {colours_.data(), shades_.data()}; }

  // False if i has that colour already.
  bool give_colour(Node i, Value colour) {
    const Palette colours = palette();
    const Value old = colours.colour(i);
    if (colour == old) return false;
    recolour(i, whole_row(i), colours, old, colour, Lanes(), Enqueue{work()});
    return true;
  }

  GrowingArray<Value> colours_;
  GrowingArray<std::uint8_t> shades_;
};

Engine dynamic_colouring_engine() { return {"keeper-colouring", construct_dynamic<DynamicColouring>, false, 2}; }

}  // namespace ella::detail
