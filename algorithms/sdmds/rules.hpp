// Service-demand minimal dominating set: the paper's Algorithm 1.
#pragma once

#include "ella/algorithms/engine/model/rules.hpp"
#include "ella/algorithms/sdmds/problem.hpp"
#include "ella/inputs/states/services.hpp"

namespace ella::detail {

/// The paper prints the first two parameters as false.
/// `MembersNeedNothing`: a neighbour that is IN needs no service.
/// `YieldsToPartners`: of two removable neighbours that serve each other anything, only the higher leaves.
/// `IsPlain`: every node offers and demands one service, so a count of IN neighbours tells who is served.
template <bool MembersNeedNothing, bool YieldsToPartners, bool IsPlain = false>
struct SdmdsRules : SetRules {
  static constexpr auto problem = sdmds_problem;
  static constexpr bool has_status = MembersNeedNothing && YieldsToPartners;
  static constexpr int rest_radius = 2;
  static constexpr int counters = IsPlain ? 1 : 0;

  /// Whether IN neighbours of j other than `without` offer all of `wanted`. High ids leave first, so look from below.
  template <class G>
  ELLA_INLINE static bool are_offered(const G& g, Word wanted, std::size_t word, Node j, Node without) {
    return wanted == 0 || g.any_neighbour(j, [&](Node k) {
      if (k != without && g.state(k) == in) wanted &= ~g.services().offered(k, word);
      return wanted == 0;
    });
  }

  template <class G>
  ELLA_INLINE static bool is_served(const G& g, Node i) {
    if constexpr (IsPlain && G::keeps_counts) {
      return has_in_neighbour(g, i);
    } else {
      for (std::size_t word = 0; word < g.services().words; ++word) {
        if (!are_offered(g, g.services().demanded(i, word), word, i, i)) return false;
      }
      return true;
    }
  }

  /// Whether a demand of `client` is offered by both a and b.
  template <class G>
  ELLA_INLINE static bool both_serve(const G& g, Node a, Node b, Node client) {
    const auto& sets = g.services();
    for (std::size_t word = 0; word < sets.words && !IsPlain; ++word) {
      if ((sets.offered(a, word) & sets.offered(b, word) & sets.demanded(client, word)) != 0) return true;
    }
    return IsPlain;
  }

  /// Whether member i is the only one that meets some demand of its neighbour j.
  template <class G>
  ELLA_INLINE static bool is_needed_by(const G& g, [[maybe_unused]] Node i, Node j) {
    if constexpr (IsPlain && G::keeps_counts) {
      return g.count(0, j, 2) < 2;
    } else {
      for (std::size_t word = 0; word < g.services().words; ++word) {
        if (!are_offered(g, g.services().demanded(j, word) & g.services().offered(i, word), word, j, i)) return true;
      }
      return false;
    }
  }

  template <class G>
  ELLA_INLINE static bool addable(const G& g, Node i) {
    return g.state(i) == out && !is_served(g, i);
  }

  template <class G>
  ELLA_INLINE static bool removable(const G& g, Node i) {
    return is_served(g, i) && !g.any_neighbour(i, [&](Node j) {
      return !(MembersNeedNothing && g.state(j) == in) && is_needed_by(g, i, j);
    });
  }

  template <class G>
  ELLA_INLINE static bool impedensable(const G& g, Node i) {
    if (g.state(i) != in || !removable(g, i)) return false;
    return !g.any_by_priority(i, [&](Node j) {
      const bool is_partner =
          YieldsToPartners ? both_serve(g, i, i, j) || both_serve(g, j, j, i) : both_serve(g, i, j, j);
      if (j > i && g.state(j) == in && is_partner && removable(g, j)) return true;
      return g.any_above(j, i, [&](Node k) { return g.state(k) == in && both_serve(g, i, k, j) && removable(g, k); });
    });
  }

  template <class G>
  ELLA_INLINE static Step step(const G& g, Node i) {
    if (addable(g, i)) return become(i, in);
    if (impedensable(g, i)) return become(i, out);
    return stay();
  }

  /// A member that is not served itself cannot leave. Whether another can depends on nodes two hops away.
  template <class G>
  ELLA_INLINE static std::uint8_t status(const G& g, Node i) {
    return (g.state(i) == in) == is_served(g, i);
  }
};

}  // namespace ella::detail
