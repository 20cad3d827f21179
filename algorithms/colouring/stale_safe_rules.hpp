// Grundy colouring that converges under stale reads: of two neighbours with one colour, only the lower moves.
#pragma once

#include "ella/algorithms/colouring/colour_rules.hpp"

namespace ella::detail {

/// Once the higher nodes have settled, a node leaves a conflict at most once, and from then on its colour only drops.
struct TiebreakColouringRules : MexRules {
  template <class G>
  ELLA_INLINE static bool must_yield(const G& g, Node i) {
    const State colour = g.state(i);
    return g.any_higher(i, [&](Node j) { return g.state(j) == colour; });
  }

  template <class G>
  ELLA_INLINE static Step step(const G& g, Node i) {
    const State lowest = mex(g, i);
    if (lowest == g.state(i)) return stay();
    return lowest < g.state(i) || must_yield(g, i) ? become(i, lowest) : stay();
  }

  template <class G>
  ELLA_INLINE static std::uint8_t status(const G& g, Node i) {
    return g.state(i) > g.neighbours(i).size() + 1 || step(g, i).is_enabled();
  }

  /// Every colour above n is too high to be a mex, so n + 1 stands for them all.
  static std::vector<State> states(const Adjacency& graph, Node /*i*/) { return colours_up_to(graph.nodes + 1); }
};

}  // namespace ella::detail
