// Keeps a Grundy colouring. A node takes its lowest free colour when a new edge puts it in conflict, or when it loses
// a neighbour of a lower colour than its own. A hub counts those neighbours by colour, so as not to read its row at
// each loss.
#include <unordered_map>
#include <vector>

#include "ella/algorithms/colouring/catalogue.hpp"
#include "ella/algorithms/colouring/first_fit.hpp"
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
      const Node higher = from > to ? change.from : change.to;
      if (from == to) {
        if (change.is_insertion) work().insert(smaller(change.from, change.to));
      } else if (!change.is_insertion) {
        note_loss(higher, smaller(from, to));
      } else if (Node* count = count_at_hub(higher, smaller(from, to))) {
        ++*count;
      }
    });
  }

  void note_faults(const std::vector<Node>& nodes) override {
    add_faults(nodes, shades_.data(), [&](Node i) { give_colour(i, context_.value(i)); });
  }

  Outcome repair(const Limits& limits) override {
    return drain(limits, shades_.data(), [&](Node i) {
      const Value lowest = first_free(whole_row(i), palette());
      const bool moves = give_colour(i, lowest);
      if (moves) context_.record(i, lowest);
      if (rows().is_long(i)) count_lower_colours(i, lowest);
      return moves;
    });
  }

 private:
  Palette palette() const { return {colours_.data(), shades_.data()}; }

  // False if i has that colour already.
  bool give_colour(Node i, Value colour) {
    const Palette colours = palette();
    const Value old = colours.colour(i);
    if (colour == old) return false;
    if (!lower_colours_.empty()) lower_colours_.erase(i);
    colours.set(i, colour);
    for (const Node j : whole_row(i)) {
      if (colours.colour(j) > old) note_loss(j, old);
    }
    return true;
  }

  void count_lower_colours(Node hub, Value own) {
    std::vector<Node>& counts = lower_colours_[hub];
    counts.assign(own + 1, 0);
    for (const Node j : rows().neighbours(hub)) ++counts[smaller(palette().colour(j), own)];
  }

  // Null unless i counts its neighbours' colours. This one must be below its own.
  Node* count_at_hub(Node i, Value colour) {
    if (lower_colours_.empty()) return nullptr;
    const auto counts = lower_colours_.find(i);
    return counts == lower_colours_.end() ? nullptr : &counts->second[colour];
  }

  // Node i has lost a neighbour of a lower colour.
  void note_loss(Node i, Value colour) {
    Node* count = count_at_hub(i, colour);
    if (count != nullptr && *count > 0) --*count;
    if (count == nullptr || *count == 0) work().insert(i);
  }

  GrowingArray<Value> colours_;
  GrowingArray<std::uint8_t> shades_;
  /// For hubs: at least so many neighbours have each colour.
  std::unordered_map<Node, std::vector<Node>> lower_colours_;
};

Engine dynamic_colouring_engine() { return {"keeper-colouring", construct_dynamic<DynamicColouring>, false, 2}; }

}  // namespace ella::detail
