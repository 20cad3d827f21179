// Grundy colouring: the paper's Algorithm 4.
#pragma once

#include "ella/algorithms/colouring/colour_rules.hpp"

namespace ella::detail {

/// As printed, a node waits for every node of the graph, and leaves a conflict by adding its id to its colour.
/// Otherwise it waits for its neighbours, and takes the error value n + id, which cannot overflow.
template <bool Printed>
struct ColouringRules : BasicColourRules {
  static constexpr bool has_status = true;
  static constexpr int rest_radius = 1;
  static constexpr std::uint8_t content = 0;
  static constexpr std::uint8_t subtractable = 1;
  static constexpr std::uint8_t conflicted = 2;

  template <class G>
  ELLA_INLINE static std::uint8_t status(const G& g, Node i) {
    const State colour = g.state(i);
    if (g.any_neighbour(i, [&](Node j) { return g.state(j) == colour; })) return conflicted;
    return colour > g.neighbours(i).size() + 1 || mex(g, i) < colour ? std::uint8_t{subtractable}
                                                                     : std::uint8_t{content};
  }

  /// A conflict ends or begins only with the node's own colour, and its mex changes only with a lower one.
  template <class G>
  ELLA_INLINE static bool may_change_status(const G& g, Node j, std::uint8_t status, State old, State now) {
    const State colour = g.state(j);
    if (status == conflicted) return old == colour;
    const bool could_be_mex = colour <= g.nodes();
    return now == colour || (status == content ? old < colour : now < colour && could_be_mex);
  }

  template <class G>
  ELLA_INLINE static bool must_wait(const G& g, Node i) {
    const auto comes_first = [&](Node j) {
      return g.status(j) >= (j > i ? std::uint8_t{subtractable} : std::uint8_t{conflicted});
    };
    if (Printed) return g.any_node(i + 1, comes_first);
    return g.any_by_priority(i, comes_first);
  }

  ELLA_INLINE static State error_colour(State colour, Node i, Node nodes) {
    const State id = i + 1;
    return Printed && colour <= UINT32_MAX - id ? colour + id : nodes + id;
  }

  template <class G>
  ELLA_INLINE static Step step(const G& g, Node i) {
    const std::uint8_t own = g.status(i);
    if (own == conflicted) {
      const State error = error_colour(g.state(i), i, g.nodes());
      return error == g.state(i) ? stay() : become(i, error);
    }
    if (own == subtractable && !must_wait(g, i)) return become(i, mex(g, i));
    return stay();
  }
};

}  // namespace ella::detail
