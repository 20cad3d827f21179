#pragma once

#include "ella/algorithms/colouring/problem.hpp"
#include "ella/algorithms/engine/model/rules.hpp"

namespace ella::detail {

/// Defaults for rules whose state is a colour from 1.
struct BasicColourRules : BasicRules<std::uint32_t> {
  static constexpr auto problem = colouring_problem;

  /// The lowest colour that no neighbour has.
  template <class G>
  ELLA_INLINE static State mex(const G& g, Node i) {
    for (State base = 1;; base += 64) {
      Word taken = 0;
      for (const Node j : g.neighbours(i)) {
        const State above_base = g.state(j) - base;
        taken |= Word{above_base < 64} << (above_base % 64);
      }
      for (State colour = base; colour < base + 64; ++colour, taken >>= 1) {
        if ((taken & 1) == 0) return colour;
      }
    }
  }

  static std::vector<State> colours_up_to(State highest) {
    std::vector<State> colours(highest);
    std::iota(colours.begin(), colours.end(), 1);
    return colours;
  }
  /// Up to 2n, which takes in the empty start.
  static std::vector<State> states(const Adjacency& graph, Node /*i*/) { return colours_up_to(2 * graph.nodes); }
};

/// For rules whose only move is to the mex.
struct MexRules : BasicColourRules {
  static constexpr bool has_status = true;
  static constexpr int rest_radius = 1;

  /// A node at rest stays so unless a neighbour takes its colour, or gives up a lower one.
  template <class G>
  ELLA_INLINE static bool may_change_status(const G& g, Node j, std::uint8_t status, State old, State now) {
    return status != 0 || now == g.state(j) || old < g.state(j);
  }
};

}  // namespace ella::detail
