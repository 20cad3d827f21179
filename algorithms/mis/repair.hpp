// Repair of an independent set, in each shape.
#pragma once

#include "ella/algorithms/engine/dynamic/repairing_solver.hpp"

namespace ella::detail {

/// On one thread. A changed node yields to an unchanged one, so the damage never spreads.
struct SerialMisRepair {
  KernelGraph graph;
  std::uint8_t* states;
  Worklist suspects;
  WorkLimit limit;
  Count moves = 0;

  template <class Test>
  bool any_neighbour(Node i, const Test& test) {
    return any_in_row(limit.allow(graph.neighbours(i)), [&](Node j) { return limit.spend(1), test(j); });
  }
  bool has_in_neighbour(Node i) {
    return any_neighbour(i, [&](Node j) { return states[j] != 0; });
  }

  bool join_if_addable(Node i) {
    if (states[i] != 0 || has_in_neighbour(i) || limit.is_spent()) return false;
    states[i] = 1;
    suspects.insert(i);
    ++moves;
    return true;
  }

  Moves run(Neighbours changed) {
    for (const Node i : changed) suspects.insert(i);
    visit_scattered(graph, states, changed, [&](Node i) {
      if (states[i] != 0 && has_in_neighbour(i)) states[i] = 0, ++moves;
    });
    for (const Node i : changed) {
      // Beside an unchanged IN node it was OUT before too, and nobody relied on it.
      const auto was_in = [&](Node j) { return states[j] != 0 && !suspects.contains(j); };
      if (states[i] != 0 || any_neighbour(i, was_in) || join_if_addable(i)) continue;
      visit_scattered(graph, states, limit.allow(graph.neighbours(i)), [&](Node j) { join_if_addable(j); });
    }
    suspects.clear();
    return {moves, limit.is_spent()};
  }
};

/// For the wide shape: a node is IN exactly if no neighbour is.
struct MisRepairRule {
  KernelGraph graph;
  std::uint8_t* states;

  ELLA_INLINE bool is_wrong(Node i, Lanes lanes) const {
    return (states[i] != 0) == lanes.any(graph.neighbours(i), [&](Node j) { return states[j] != 0; });
  }
  template <class Suspect>
  ELLA_INLINE void correct(Node i, Lanes lanes, const Suspect& suspect) const {
    const bool has_left = lanes.once([&] { return Word{(states[i] ^= 1) == 0}; }) != 0;
    if (has_left) lanes.each(graph.neighbours(i), suspect);
  }
};

}  // namespace ella::detail
