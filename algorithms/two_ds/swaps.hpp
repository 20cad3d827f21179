// Finding and making the moves of 2DS from dominator counts, for the tuned kernels and the greedy baseline.
//
// The search starts at a member j. A node that replaces it must reach all of j's private nodes, the ones that only j
// dominates. A swap becomes possible only when a node enters, so that is when members are woken.
#pragma once

#include "ella/algorithms/parallel/budget.hpp"
#include "ella/algorithms/parallel/worklist.hpp"

namespace ella::detail {

/// A node's dominators in one word: their number below, and the sum of their ids above, which names a sole one.
ELLA_INLINE Word tally_of(Node member) { return Word{member} << 32 | 1; }
ELLA_INLINE Node dominator_count(Word tally) { return static_cast<Node>(tally); }
ELLA_INLINE Node sole_dominator(Word tally) { return static_cast<Node>(tally >> 32); }

/// Tallies, and each member's number of private nodes. `Shared` lets threads update them at once.
template <bool Shared>
struct KeptTallies {
  static constexpr bool is_kept = true;
  Word* tallies;
  Node* private_counts;

  template <class T>
  ELLA_INLINE static T add_to(T* at, T change) {
    if constexpr (Shared) {
      return fetch_add(at, change);
    } else {
      return (*at += change) - change;
    }
  }

  ELLA_INLINE Word tally(Node v) const { return load(&tallies[v]); }
  ELLA_INLINE Node private_count(Node member) const { return load(&private_counts[member]); }
  ELLA_INLINE void prefetch_tallies(Neighbours row) const {
    for (Node k = 0; k < smaller<Node>(row.size(), 64) && !is_device_code; ++k) prefetch(&tallies[row[k]]);
  }

  /// Returns the old tally. Each update sees one exact step of the tally, so the private counts end exact.
  ELLA_INLINE Word change(Node v, Word difference) const {
    const Word old = add_to(&tallies[v], difference);
    if (dominator_count(old) == 1) add_to(&private_counts[sole_dominator(old)], ~Node{0});
    if (dominator_count(old + difference) == 1) add_to(&private_counts[sole_dominator(old + difference)], Node{1});
    return old;
  }
};

/// Tallies counted on demand, for a repair, which cannot afford to build them.
struct ScannedTallies {
  static constexpr bool is_kept = false;
  Adjacency graph;
  const std::uint8_t* roles;

  /// Exact while the count is at most `most`.
  ELLA_INLINE Word tally(Node v, Node most = 2) const {
    Word sum = roles[v] != 0 ? tally_of(v) : 0;
    Lanes().any(graph.neighbours(v),
                [&](Node k) { return roles[k] != 0 && dominator_count(sum += tally_of(k)) > most; });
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

template <class Tallies>
struct SwapRules {
  Adjacency graph;
  std::uint8_t* roles;
  Tallies kept;

  ELLA_INLINE bool is_member(Node i) const { return load(&roles[i]) != 0; }
  ELLA_INLINE bool reaches(Node i, Node v) const { return i == v || graph.neighbours(i).contains(v); }

  template <class Test>
  ELLA_INLINE bool any_closed(Node i, const Test& test) const {
    return test(i) || Lanes().any(graph.neighbours(i), test);
  }
  template <class Visit>
  ELLA_INLINE void each_closed(Node i, const Visit& visit) const {
    kept.prefetch_tallies(graph.neighbours(i));
    visit(i);
    for (const Node v : graph.neighbours(i)) visit(v);
  }

  /// The move that node j is responsible for.
  ELLA_INLINE Swap find(Node j) const {
    if (!is_member(j)) return dominator_count(kept.tally(j)) == 0 ? Swap{j} : Swap{};
    Node privates = 0;
    Node narrowest = no_node;
    Node other = no_node;
    each_closed(j, [&](Node v) {
      if (kept.tally(v) != tally_of(j)) return;
      const bool is_narrower = ++privates == 1 || graph.degree(v) < graph.degree(narrowest);
      other = is_narrower ? narrowest : v;
      narrowest = is_narrower ? v : narrowest;
    });
    if (privates == 0) return {no_node, j};

    if (privates == 1) prefetch_rows(graph, graph.neighbours(narrowest));
    Swap swap;
    any_closed(narrowest, [&](Node i) {
      if (i == j || (privates > 1 && !reaches(other, i))) return false;
      if (privates > 2 && any_closed(j, [&](Node v) { return kept.tally(v) == tally_of(j) && !reaches(i, v); }))
        return false;
      const Node k = find_partner(i, j);
      if (k != no_node) swap = {i, j, k};
      return k != no_node;
    });
    return swap;
  }

  /// A second member that i replaces along with j.
  ELLA_INLINE Node find_partner(Node i, Node j) const {
    Node partner = no_node;
    kept.prefetch_tallies(graph.neighbours(i));
    any_closed(i, [&](Node v) {
      const Word tally = kept.tally(v);
      const Node k = sole_dominator(tally);
      if (dominator_count(tally) != 1 || k == j || !may_reach_all_privates(i, k)) return false;
      const auto is_abandoned = [&](Node q) {
        const Word dominators = kept.tally(q);
        return (dominators == tally || dominators == tally + tally_of(j)) && !reaches(i, q);
      };
      if (!any_closed(k, is_abandoned)) partner = k;
      return partner != no_node;
    });
    return partner;
  }

  /// Spares reading k's row where its count of private nodes rules it out.
  ELLA_INLINE bool may_reach_all_privates([[maybe_unused]] Node i, [[maybe_unused]] Node k) const {
    if constexpr (Tallies::is_kept) {
      const Node needed = kept.private_count(k);
      if (needed <= 1 || graph.degree(i) > 64) return needed <= graph.degree(i) + 1;
      Node reached = kept.tally(i) == tally_of(k) ? 1 : 0;
      for (const Node v : graph.neighbours(i)) reached += kept.tally(v) == tally_of(k) ? 1 : 0;
      return reached >= needed;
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

  /// The entering comes first, so that nothing is undominated on the way. A role is IN for as long as any tally counts
  /// it.
  template <class Work>
  ELLA_INLINE void apply(const Swap& swap, Work& work) const {
    if (const Node i = swap.entering; i != no_node) {
      store(&roles[i], 1);
      release_fence();
      each_closed(i, [&](Node v) {
        const Word old = kept.change(v, tally_of(i));
        acquire_fence();
        wake_relieved(v, old, work);
      });
      work.insert(i);
    }
    if (swap.first != no_node) leave(swap.first, work);
    if (swap.second != no_node) leave(swap.second, work);
  }

  /// A move that raced with another may leave a node undominated. It is woken, and enters by the first rule.
  template <class Work>
  ELLA_INLINE void leave(Node j, Work& work) const {
    if constexpr (Tallies::is_kept) {
      each_closed(j, [&](Node v) {
        if (dominator_count(kept.change(v, Word{0} - tally_of(j))) == 1) work.insert(v);
      });
    }
    store(&roles[j], 0);
  }

  /// Local search on one thread, until `work` is empty. Returns the number of moves.
  ELLA_INLINE Count drain(Worklist& work, Deadline deadline) const {
    Count moves = 0;
    for (Count visits = 1; work.size() > 0; ++visits) {
      if (visits % 64 == 0 && deadline.has_passed()) {
        work.clear();
        return moves + gave_up;
      }
      if (work.size() > 8) prefetch(&graph.offsets[work[8]]);
      if (work.size() > 4) prefetch_row(graph, work[4]);
      const Swap swap = find(work.pop());
      if (swap.exists()) apply(swap, work), ++moves;
    }
    return moves;
  }
};

}  // namespace ella::detail
