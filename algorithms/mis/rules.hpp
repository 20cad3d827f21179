// Maximal independent set: the paper's Algorithm 3. With IN and OUT exchanged it is Algorithm 2, for vertex cover.
#pragma once

#include "ella/algorithms/engine/model/rules.hpp"
#include "ella/algorithms/mis/problem.hpp"

namespace ella::detail {

/// With `Tiebreak`, of two adjacent IN nodes only the lower leaves, which rules out cycles under stale reads.
template <bool Tiebreak>
struct MisRules : SetRules {
  static constexpr auto problem = mis_problem;
  static constexpr bool has_status = true;
  static constexpr int rest_radius = 1;

  template <class G>
  ELLA_INLINE static bool addable(const G& g, Node i) {
    return !has_in_neighbour(g, i);
  }

  template <class G>
  ELLA_INLINE static bool removable(const G& g, Node i) {
    if (g.state(i) != in) return false;
    if (!Tiebreak) return has_in_neighbour(g, i);
    if (G::keeps_counts && !has_in_neighbour(g, i)) return false;
    return g.any_higher(i, [&](Node j) { return g.state(j) == in; });
  }

  template <class G>
  ELLA_INLINE static bool impedensable(const G& g, Node i) {
    return g.state(i) == out && addable(g, i) && !g.any_higher(i, [&](Node j) { return addable(g, j); });
  }

  template <class G>
  ELLA_INLINE static Step step(const G& g, Node i) {
    if (removable(g, i)) return become(i, out);
    if (impedensable(g, i)) return become(i, in);
    return stay();
  }

  template <class G>
  ELLA_INLINE static std::uint8_t status(const G& g, Node i) {
    return (g.state(i) == in) == has_in_neighbour(g, i);
  }
};

}  // namespace ella::detail
