// Repair of a colouring, in each shape.
#pragma once

#include "ella/algorithms/colouring/first_fit.hpp"
#include "ella/algorithms/engine/backend/budget.hpp"
#include "ella/algorithms/engine/containers/worklist.hpp"

namespace ella::detail {

/// Recolours a few nodes on one thread.
struct SerialColourRepair {
  KernelGraph graph;
  PlainPalette palette;
  Worklist work;
  WorkLimit limit;
  Count moves = 0;

  ELLA_INLINE void recolour(Node i, bool wakes) {
    limit.spend(graph.degree(i) + 1);
    if (limit.is_spent()) return;
    const Value old = palette.colours[i];
    palette.colours[i] = first_free(graph.neighbours(i), palette);
    if (palette.colours[i] == old) return;
    ++moves;
    if (!wakes) return;
    for (const Node j : graph.neighbours(i)) {
      if (palette.colours[j] > old) work.insert(j);
    }
  }

  ELLA_INLINE Count drain() {
    while (work.size() > 0) recolour(work.pop(), true);
    return moves + (limit.is_spent() ? gave_up : 0);
  }

  /// A changed node among unchanged neighbours gets its old colour back, and they need no look.
  ELLA_INLINE Count mend(Neighbours changed) {
    for (const Node i : changed) work.insert(i);
    bool any_adjacent = false;
    visit_scattered(graph, palette.colours, changed, [&](Node i) {
      recolour(i, false);
      if (limit.is_spent() || !Lanes().any(graph.neighbours(i), [&](Node j) { return work.contains(j); })) return;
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
    return first_free(graph.neighbours(i), palette, lanes) != palette.colours[i];
  }
  template <class Suspect>
  ELLA_INLINE void correct(Node i, Lanes lanes, const Suspect& suspect) const {
    const Value colour = first_free(graph.neighbours(i), palette, lanes);
    const auto old = static_cast<Value>(lanes.once([&] { return Word{exchange(&palette.colours[i], colour)}; }));
    lanes.each(graph.neighbours(i), [&](Node j) {
      if (palette.colours[j] > old) suspect(j);
    });
  }
};

}  // namespace ella::detail
