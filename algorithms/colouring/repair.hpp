// Repair of a colouring: its one move, and that move on a fixed graph in each shape.
#pragma once

#include "ella/algorithms/colouring/first_fit.hpp"
#include "ella/algorithms/engine/dynamic/repairing_solver.hpp"

namespace ella::detail {

/// Node i gives up the colour `old`. Calls `wake(j)` for each neighbour that may now take that.
template <class Colours, class Wake>
ELLA_INLINE void recolour(Node i, Neighbours row, const Colours& palette, Value old, Value colour, Lanes lanes,
                          const Wake& wake) {
  lanes.write([&] { palette.set(i, colour); });
  lanes.each(row, [&](Node j) {
    if (palette.colour(j) > old) wake(j);
  });
}

/// What wakes a node on one thread.
struct Enqueue {
  Worklist& work;

  ELLA_INLINE void operator()(Node j) const { work.insert(j); }
};

/// On one thread.
struct SerialColourRepair {
  KernelGraph graph;
  PlainPalette palette;
  Worklist work;
  WorkLimit limit;
  Count moves = 0;

  void take_lowest(Node i, bool wakes) {
    const Neighbours row = graph.neighbours(i);
    limit.spend(row.size() + 1);
    if (limit.is_spent()) return;
    const Value old = palette.colour(i);
    const Value lowest = first_free(row, palette);
    if (lowest == old) return;
    ++moves;
    wakes ? recolour(i, row, palette, old, lowest, Lanes(), Enqueue{work}) : palette.set(i, lowest);
  }

  Moves drain() {
    while (work.size() > 0) take_lowest(work.pop(), true);
    return {moves, limit.is_spent()};
  }

  /// A changed node among unchanged neighbours gets its old colour back, and they need no look.
  Moves run(Neighbours changed) {
    for (const Node i : changed) work.insert(i);
    bool any_adjacent = false;
    visit_scattered(graph, palette.colours, changed, [&](Node i) {
      take_lowest(i, false);
      if (limit.is_spent() || !any_in_row(graph.neighbours(i), [&](Node j) { return work.contains(j); })) return;
      any_adjacent = true;
      for (const Node j : graph.neighbours(i)) work.insert(j);
    });
    if (!any_adjacent) work.clear();
    return drain();
  }
};

/// For the wide shape: a node has its mex.
struct ColourRepairRule {
  KernelGraph graph;
  PlainPalette palette;

  ELLA_INLINE bool is_wrong(Node i, Lanes lanes) const {
    return first_free(graph.neighbours(i), palette, lanes) != palette.colour(i);
  }
  template <class Suspect>
  ELLA_INLINE void correct(Node i, Lanes lanes, const Suspect& suspect) const {
    const Neighbours row = graph.neighbours(i);
    const auto old = static_cast<Value>(lanes.once([&] { return Word{palette.colour(i)}; }));
    recolour(i, row, palette, old, first_free(row, palette, lanes), lanes, suspect);
  }
};

}  // namespace ella::detail
