// Service-demand minimal dominating set: the paper's Algorithm 1.
#pragma once

#include "ella/algorithms/rules.hpp"
#include "ella/inputs/services.hpp"

namespace ella::detail {

/// The paper prints both parameters as false.
/// `MembersNeedNothing`: a neighbour that is IN needs no service.
/// `YieldsToPartners`: of two removable neighbours that serve each other anything, only the higher leaves.
template <bool MembersNeedNothing, bool YieldsToPartners>
struct SdmdsRules : SetRules {
  static constexpr Problem problem = Problem::sdmds;

  /// Whether IN neighbours of j other than `without` offer all of `wanted`.
  template <class G>
  ELLA_INLINE static bool are_offered(const G& g, Word wanted, std::size_t word, Node j, Node without) {
    return wanted == 0 || g.any_neighbour(j, [&](Node k) {
      if (k != without && g.state(k) == in) wanted &= ~g.services().offered(k, word);
      return wanted == 0;
    });
  }

  template <class G>
  ELLA_INLINE static bool is_served(const G& g, Node i) {
    for (std::size_t word = 0; word < g.services().words; ++word) {
      if (!are_offered(g, g.services().demanded(i, word), word, i, i)) return false;
    }
    return true;
  }

  /// Whether a demand of `client` is offered by both a and b.
  template <class G>
  ELLA_INLINE static bool both_serve(const G& g, Node a, Node b, Node client) {
    const ServiceSets& sets = g.services();
    for (std::size_t word = 0; word < sets.words; ++word) {
      if ((sets.offered(a, word) & sets.offered(b, word) & sets.demanded(client, word)) != 0) return true;
    }
    return false;
  }

  template <class G>
  ELLA_INLINE static bool addable(const G& g, Node i) {
    return g.state(i) == out && !is_served(g, i);
  }

  template <class G>
  ELLA_INLINE static bool removable(const G& g, Node i) {
    return is_served(g, i) && !g.any_neighbour(i, [&](Node j) {
      if (MembersNeedNothing && g.state(j) == in) return false;
      for (std::size_t word = 0; word < g.services().words; ++word) {
        if (!are_offered(g, g.services().demanded(j, word) & g.services().offered(i, word), word, j, i)) return true;
      }
      return false;
    });
  }

  template <class G>
  ELLA_INLINE static bool impedensable(const G& g, Node i) {
    if (g.state(i) != in || !removable(g, i)) return false;
    return !g.any_neighbour(i, [&](Node j) {
      const bool is_partner =
          YieldsToPartners ? both_serve(g, i, i, j) || both_serve(g, j, j, i) : both_serve(g, i, j, j);
      if (j > i && g.state(j) == in && is_partner && removable(g, j)) return true;
      return g.any_neighbour(
          j, [&](Node k) { return k > i && g.state(k) == in && both_serve(g, i, k, j) && removable(g, k); });
    });
  }

  template <class G>
  ELLA_INLINE static Step step(const G& g, Node i) {
    if (addable(g, i)) return become(i, in);
    if (impedensable(g, i)) return become(i, out);
    return stay();
  }
};

}  // namespace ella::detail
