// Service-demand minimal dominating set that converges under stale reads. A node that has once entered is IN or in
// RESERVE for good, and which of the two depends only on higher nodes' choices.
#pragma once

#include "ella/algorithms/engine/model/rules.hpp"
#include "ella/algorithms/sdmds/problem.hpp"

namespace ella::detail {

/// `IsPlain`: every node offers and demands one service, so that counts of neighbours settle most questions.
template <bool IsPlain>
struct ReserveRules : SetRules {
  static constexpr auto problem = sdmds_problem;
  static constexpr bool has_status = true;
  static constexpr bool starts_without_graph = true;
  static constexpr int rest_radius = 2;
  static constexpr State reserve = 2;
  static constexpr int counters = IsPlain ? 2 : 0;
  static constexpr int members = 0;
  static constexpr int entered = 1;

  ELLA_INLINE static bool counts(int counter, State state, Node /*from*/, Node /*to*/) {
    return counter == members ? state == in : state != out;
  }

  /// Whether the neighbours of j that pass `provides` offer all that it demands.
  template <class G, class Test>
  ELLA_INLINE static bool is_served_by(const G& g, Node j, const Test& provides) {
    if constexpr (IsPlain) {
      return g.any_neighbour(j, provides);
    } else {
      for (std::size_t word = 0; word < g.services().words; ++word) {
        Word wanted = g.services().demanded(j, word);
        const auto completes = [&](Node k) { return provides(k) && (wanted &= ~g.services().offered(k, word)) == 0; };
        if (wanted != 0 && !g.any_neighbour(j, completes)) return false;
      }
      return true;
    }
  }

  template <class G>
  ELLA_INLINE static bool is_served_by_entered(const G& g, Node i) {
    if constexpr (IsPlain) {
      return g.count(entered, i, 1) > 0;
    } else {
      return is_served_by(g, i, [&](Node k) { return g.state(k) != out; });
    }
  }

  /// The set that i may rely on: the higher nodes that are IN, and the lower ones that are not OUT.
  template <class G>
  ELLA_INLINE static bool relies_on(const G& g, Node i, Node k) {
    return k > i ? g.state(k) == in : k < i && g.state(k) != out;
  }

  /// Whether that set leaves j, which is i or a neighbour, unserved.
  template <class G>
  ELLA_INLINE static bool leaves_unserved(const G& g, Node i, Node j) {
    if (relies_on(g, i, j)) return false;
    if constexpr (IsPlain && G::keeps_counts) {
      if (g.count(members, j, 2) > (j != i && g.state(i) == in ? 1U : 0U)) return false;
      if (g.count(entered, j, 2) <= (j != i ? 1U : 0U)) return true;
    }
    return !is_served_by(g, j, [&](Node k) { return relies_on(g, i, k); });
  }

  template <class G>
  ELLA_INLINE static bool is_needed(const G& g, Node i) {
    return leaves_unserved(g, i, i) || g.any_neighbour(i, [&](Node j) { return leaves_unserved(g, i, j); });
  }

  template <class G>
  ELLA_INLINE static Step step(const G& g, Node i) {
    const State state = g.state(i);
    if (state == out) return is_served_by_entered(g, i) ? stay() : become(i, in);
    const State wanted = is_needed(g, i) ? State{in} : State{reserve};
    return wanted == state ? stay() : become(i, wanted);
  }

  /// A member that nobody else serves is needed. For any other node that has entered, the answer is two hops away.
  template <class G>
  ELLA_INLINE static std::uint8_t status(const G& g, Node i) {
    return g.state(i) == reserve || (g.state(i) == in) == is_served_by_entered(g, i);
  }

  static State scrambled(const Adjacency& /*graph*/, const Fault& fault) {
    return static_cast<State>(fault.value != 0 ? 1 : fault.noise % 2 * reserve);
  }
  static std::vector<State> states(const Adjacency& /*graph*/, Node /*i*/) {
    return {State{out}, State{in}, State{reserve}};
  }
  static std::string show(State state) { return state == reserve ? "RESERVE" : SetRules::show(state); }
};

}  // namespace ella::detail
