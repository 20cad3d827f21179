// Finding and making the moves of 2DS from dominator counts, for the tuned kernels and the greedy baseline.
//
// The search starts at a member j. A node that replaces it must reach all of j's private nodes, the ones that only j
// dominates. A swap becomes possible only when a node enters, so that is when members are woken.
#pragma once

#include "ella/algorithms/engine/backend/budget.hpp"
#include "ella/algorithms/engine/containers/worklist.hpp"
#include "ella/algorithms/engine/dynamic/work_limit.hpp"
#include "ella/algorithms/sdmds/dominators.hpp"

namespace ella::detail {

/// Tallies counted on demand, for a repair, which cannot afford to build them.
struct ScannedTallies {
  static constexpr bool is_kept = false;
  KernelGraph graph;
  const std::uint8_t* roles;
  WorkLimit* limit;

  ELLA_INLINE bool is_spent() const { return limit->is_spent(); }
  /// Exact while the count is at most `most`.
  ELLA_INLINE Word tally(Node v, Node most = 2) const {
    Word sum = roles[v] != 0 ? tally_of(v) : 0;
    any_in_row(limit->allow(graph.neighbours(v)),
               [&](Node k) { return limit->spend(1), roles[k] != 0 && dominator_count(sum += tally_of(k)) > most; });
    return sum;
  }
  ELLA_INLINE void prefetch_tallies(Neighbours row) const { prefetch_rows(graph, row); }
  /// Only for an entering node, whose role is IN already.
  ELLA_INLINE Word change(Node v, Word difference) const { return tally(v, 3) - difference; }
};

/// Any part may be missing: a node enters alone, or a member leaves alone.
struct Swap {
  Node entering = no_node;
  Node first = no_node;
  Node second = no_node;

  ELLA_INLINE bool exists() const { return entering != no_node || first != no_node; }
};

template <class Tallies, class Graph = KernelGraph>
struct SwapRules {
  Graph graph;
  std::uint8_t* roles;
  Tallies kept;
  Deadline deadline;

  /// A longer row is a hub's, and no search may read it again and again.
  static constexpr Node short_row = 64;

  ELLA_INLINE bool is_hub(Node i) const { return graph.degree(i) > short_row; }
  /// Whether the time or the work limit has run out. Short rows are not worth a look at the clock.
  ELLA_INLINE bool must_skip(Node i) const {
    return kept.is_spent() || (graph.degree(i) > 4 * short_row && deadline.has_passed());
  }
  ELLA_INLINE bool is_member(Node i) const { return load(&roles[i]) != 0; }
  ELLA_INLINE bool reaches(Node i, Node v) const { return i == v || graph.neighbours(i).contains(v); }

  /// True too if the row must be skipped, which ends every search without a find.
  template <class Test>
  ELLA_INLINE bool any_closed(Node i, const Test& test) const {
    return must_skip(i) || test(i) || any_in_row(graph.neighbours(i), test);
  }
  template <class Visit>
  ELLA_INLINE void each_closed(Node i, const Visit& visit, Lanes lanes = Lanes()) const {
    if (lanes.is_team()) {
      lanes.write([&] { visit(i); });
      return lanes.each(graph.neighbours(i), visit);
    }
    kept.prefetch_tallies(graph.neighbours(i));
    visit(i);
    for (const Node v : graph.neighbours(i)) visit(v);
  }

  /// A member's private nodes: how many, the one with the shortest row, and another.
  struct Privates {
    Node count = 0;
    Node narrowest = no_node;
    Node other = no_node;
  };

  ELLA_INLINE Privates privates_of(Node j, Lanes lanes) const {
    Privates found;
    const auto is_private = [&](Node v) { return kept.tally(v) == tally_of(j); };
    const auto add = [&](Node v) {
      const bool is_narrower = ++found.count == 1 || graph.degree(v) < graph.degree(found.narrowest);
      found.other = is_narrower ? found.narrowest : v;
      found.narrowest = is_narrower ? v : found.narrowest;
    };
    if (!lanes.is_team()) {
      each_closed(j, [&](Node v) {
        if (is_private(v)) add(v);
      });
      return found;
    }
    // Lanes find the same narrowest: the first in the row of those with the least degree.
    const Neighbours row = graph.neighbours(j);
    if (lanes.once([&] { return Word{is_private(j)}; }) != 0) add(j);
    const Word least =
        ~lanes.greatest(row, [&](Node v) { return is_private(v) ? ~(Word{graph.degree(v)} << 32 | v) : 0; });
    const auto narrowest = static_cast<Node>(least);
    if (narrowest == no_node) return found;
    add(narrowest);
    const auto is_another = [&](Node v) { return v != narrowest && is_private(v); };
    if (const Node other = lanes.find(row, is_another); other != no_node) {
      found.count += larger<Node>(static_cast<Node>(lanes.sum(row, is_another)), 1);
      found.other = other;
    }
    return found;
  }

  /// The move that node j is responsible for. Lanes share the row of j, and one of them searches from there.
  ELLA_INLINE Swap find(Node j, Lanes lanes = Lanes()) const {
    if (lanes.once([&] { return Word{is_member(j)}; }) == 0)
      return lanes.once([&] { return Word{dominator_count(kept.tally(j))}; }) == 0 ? Swap{j} : Swap{};
    const Privates privates = privates_of(j, lanes);
    if (privates.count == 0) return {no_node, j};
    const Word both = lanes.once([&] {
      const Swap swap = find_replacement(j, privates.count, privates.narrowest, privates.other);
      return Word{swap.entering} << 32 | swap.second;
    });
    const auto entering = static_cast<Node>(both >> 32);
    return entering == no_node ? Swap{} : Swap{entering, j, static_cast<Node>(both)};
  }

  /// Inlined, it would stand five times in a GPU's code, with 14,000 instructions each.
  ELLA_OUT_OF_LINE Swap find_replacement(Node j, Node privates, Node narrowest, Node other) const {
    if (privates == 1) prefetch_rows(graph, graph.neighbours(narrowest));
    Swap swap;
    Node obstacle = no_node;
    any_closed(narrowest, [&](Node i) {
      if (i == j || (privates > 1 && !reaches(other, i))) return false;
      if (privates > 2 && !reaches_all_privates(i, j, privates)) return false;
      const Node k = find_partner(i, j, narrowest, obstacle);
      if (k != no_node) swap = {i, j, k};
      return k != no_node;
    });
    return swap;
  }

  ELLA_INLINE Node count_privates_reached(Node i, Node member) const {
    Node reached = kept.tally(i) == tally_of(member) ? 1 : 0;
    for (const Node v : graph.neighbours(i)) reached += kept.tally(v) == tally_of(member) ? 1 : 0;
    return reached;
  }

  /// It reads the row of i instead of a much longer one.
  ELLA_INLINE bool reaches_all_privates(Node i, Node member, Node privates) const {
    if (graph.degree(member) / 4 > graph.degree(i) + short_row) return count_privates_reached(i, member) >= privates;
    return !any_closed(member, [&](Node v) { return kept.tally(v) == tally_of(member) && !reaches(i, v); });
  }

  /// A second member that i replaces along with j, of which `anchor` is a private node. `obstacle` is the node that
  /// ruled out the last pair, and is likely to rule out the next.
  ELLA_INLINE Node find_partner(Node i, Node j, Node anchor, Node& obstacle) const {
    if (must_skip(i)) return no_node;
    const Neighbours row = graph.neighbours(i);
    Node partner = no_node;
    const auto has_partner = [&](Node v) {
      const Word tally = kept.tally(v);
      const Node k = sole_dominator(tally);
      if (dominator_count(tally) != 1 || k == j || !may_reach_all_privates(i, k)) return false;
      // A hub may reach k through thousands of private nodes, and one of them can speak for all.
      if (is_hub(i) && v != i && v != k && is_hub(k) && has_private_below(k, v)) return false;
      if (can_both_leave(i, j, k, obstacle)) partner = k;
      return partner != no_node;
    };
    kept.prefetch_tallies(row);
    // Many members may search one hub's row. Each starts at its own place, so that together they read it about once.
    const Node* start = row.size() > 4 * short_row ? row.lower_bound(anchor) : row.first;
    if (!has_partner(i) && !any_in_row({start, row.last}, has_partner)) any_in_row({row.first, start}, has_partner);
    return partner;
  }

  ELLA_INLINE bool has_private_below(Node member, Node limit) const {
    const Neighbours row = graph.neighbours(member);
    for (const Node* v = row.lower_bound(limit); v != row.first && !kept.is_spent();) {
      if (kept.tally(*--v) == tally_of(member)) return true;
    }
    return false;
  }

  /// Whether i reaches all that only k, or only j and k, dominate.
  ELLA_INLINE bool can_both_leave(Node i, Node j, Node k, Node& obstacle) const {
    const auto is_abandoned = [&](Node q) {
      const Word dominators = kept.tally(q);
      const bool is_lost = (dominators == tally_of(k) || dominators == tally_of(k) + tally_of(j)) && !reaches(i, q);
      if (is_lost) obstacle = q;
      return is_lost;
    };
    if (is_hub(k) && obstacle != no_node && is_abandoned(obstacle)) return false;
    if constexpr (Tallies::is_kept) {
      if (graph.degree(k) / 4 > graph.degree(i) + graph.degree(j) + short_row)
        return count_privates_reached(i, k) >= kept.private_count(k) && !any_closed(j, is_abandoned);
    }
    return !any_closed(k, is_abandoned);
  }

  /// Spares reading k's row where its count of private nodes rules it out.
  ELLA_INLINE bool may_reach_all_privates([[maybe_unused]] Node i, [[maybe_unused]] Node k) const {
    if constexpr (Tallies::is_kept) {
      const Node needed = kept.private_count(k);
      if (needed <= 1 || is_hub(i)) return needed <= graph.degree(i) + 1;
      return count_privates_reached(i, k) >= needed;
    } else {
      return true;
    }
  }

  /// Wakes the members that a new dominator of v relieves: those that had it alone, or as a pair.
  template <class Work>
  ELLA_INLINE void wake_relieved(Node v, Word old_tally, Work& work) const {
    if (dominator_count(old_tally) == 1) work.insert(sole_dominator(old_tally));
    if (dominator_count(old_tally) != 2) return;
    any_closed(v, [&](Node k) {
      if (is_member(k)) work.insert(k);
      return false;
    });
  }

  /// The entering comes first, so that nothing is undominated on the way. It needs no fence: a thread that sees the
  /// new tally before the new role fails to wake only the entering node, which wakes itself.
  template <class Work>
  ELLA_INLINE void apply(const Swap& swap, Work& work, Lanes lanes = Lanes()) const {
    if (const Node i = swap.entering; i != no_node) {
      lanes.write([&] { store(&roles[i], 1); });
      const auto relieve = [&](Node v) { wake_relieved(v, kept.change(v, tally_of(i)), work); };
      each_closed(i, relieve, lanes);
      lanes.write([&] { work.insert(i); });
    }
    if (swap.first != no_node) leave(swap.first, work, lanes);
    if (swap.second != no_node) leave(swap.second, work, lanes);
  }

  /// A move that raced with another may leave a node undominated. It is woken, and enters by the first rule. So is a
  /// member that gains a private node, since a search that saw only part of that change may have missed a swap.
  template <class Work>
  ELLA_INLINE void leave(Node j, Work& work, Lanes lanes) const {
    if constexpr (Tallies::is_kept) {
      const auto abandon = [&](Node v) {
        const Word left = kept.change(v, Word{0} - tally_of(j)) - tally_of(j);
        if (dominator_count(left) == 0) work.insert(v);
        if (Tallies::is_shared && dominator_count(left) == 1) work.insert(sole_dominator(left));
      };
      each_closed(j, abandon, lanes);
    }
    lanes.write([&] { store(&roles[j], 0); });
  }

  /// Local search on one thread. It leaves `work` empty.
  Moves drain(Worklist& work) const {
    Moves moves;
    Count visits = 0;
    const auto visit = [&](Node j) {
      moves.is_cut_short = kept.is_spent() || (++visits % 64 == 0 && deadline.has_passed());
      if (moves.is_cut_short) return false;
      const Swap swap = find(j);
      if (swap.exists() && !kept.is_spent()) apply(swap, work), ++moves.count;
      return true;
    };
    work.drain(visit, ahead<8>([&](std::size_t k) { prefetch(graph.offset_address(work[k])); }),
               ahead<4>([&](std::size_t k) { prefetch_row(graph, work[k]); }));
    work.clear();
    return moves;
  }
};

}  // namespace ella::detail
