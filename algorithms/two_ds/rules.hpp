// 2-dominating set: the paper's Algorithm 5. No two members can be replaced by one node or none.
#pragma once

#include "ella/algorithms/engine/model/rules.hpp"
#include "ella/algorithms/two_ds/problem.hpp"

namespace ella::detail {

/// The paper prints <false, 2, 4>; the corrected rules are <true, 2, 6>.
/// `JudgesAfterSwap`: the two that leave differ, and no longer count as dominators.
/// `Reach`: how far from the entering node they may be.
/// `Exclusion`: how far away a higher unsatisfied node makes this one wait.
template <bool JudgesAfterSwap, int Reach, int Exclusion>
struct TwoDsRules : SetRules {
  static constexpr auto problem = two_ds_problem;
  static constexpr bool writes_others = true;
  static constexpr bool has_status = JudgesAfterSwap;
  static constexpr int rest_radius = 4;

  template <class G>
  ELLA_INLINE static bool addable(const G& g, Node i) {
    return g.state(i) == out && !has_in_neighbour(g, i);
  }

  /// Whether `leaver` and its neighbours are dominated once i has entered, and j and k have left.
  template <class G>
  ELLA_INLINE static bool can_spare(const G& g, Node leaver, Node i, Node j, Node k) {
    const auto is_member = [&](Node r) { return r == i || (g.state(r) == in && r != j && r != k); };
    const auto is_abandoned = [&](Node q) { return !is_member(q) && !g.any_neighbour(q, is_member); };
    return !is_abandoned(leaver) && !g.any_neighbour(leaver, is_abandoned);
  }

  /// The printed test, which looks at the set before the swap.
  template <class G>
  ELLA_INLINE static bool seems_spare(const G& g, Node leaver, Node i) {
    const auto is_abandoned = [&](Node q) {
      return !g.any_neighbour(q, [&](Node r) { return r == i || g.state(r) == in; });
    };
    return !is_abandoned(leaver) && !g.any_neighbour(leaver, is_abandoned);
  }

  template <class G>
  ELLA_INLINE static bool removable(const G& g, Node i) {
    return g.state(i) == in && can_spare(g, i, no_node, i, i);
  }

  /// The swap that makes i two-addable, if there is one.
  template <class G>
  ELLA_INLINE static Step find_swap(const G& g, Node i) {
    Step swap;
    if (g.state(i) != out || addable(g, i)) return swap;
    if (g.template any_within<2>(i, [&](Node j) { return addable(g, j) || removable(g, j); })) return swap;
    g.template any_within<Reach>(i, [&](Node j) {
      if (g.state(j) != in || !(JudgesAfterSwap ? can_spare(g, j, i, j, j) : seems_spare(g, j, i))) return false;
      return g.template any_within<Reach>(i, [&](Node k) {
        if (g.state(k) != in) return false;
        if (!(JudgesAfterSwap ? k != j && can_spare(g, k, i, j, k) : seems_spare(g, k, i))) return false;
        swap.set(i, in).set(j, out).set(k, out);
        return true;
      });
    });
    return swap;
  }

  template <class G>
  ELLA_INLINE static Step remedy(const G& g, Node i) {
    return removable(g, i) ? become(i, out) : find_swap(g, i);
  }

  template <class G>
  ELLA_INLINE static Step step(const G& g, Node i) {
    if (addable(g, i)) return become(i, in);
    const Step move = remedy(g, i);
    const auto is_higher_and_unsatisfied = [&](Node j) { return j > i && remedy(g, j).is_enabled(); };
    return move.is_enabled() && !g.template any_within<Exclusion>(i, is_higher_and_unsatisfied) ? move : stay();
  }

  /// Counts rule out only one thing: that a member with no IN neighbour leaves by its own move.
  template <class G>
  ELLA_INLINE static std::uint8_t status(const G& g, Node i) {
    return g.state(i) == out || has_in_neighbour(g, i);
  }
};

}  // namespace ella::detail
