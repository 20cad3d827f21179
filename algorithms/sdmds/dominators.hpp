// Counts of each node's dominators. A node that only one member dominates is that member's private node.
#pragma once

#include "ella/algorithms/engine/backend/fetching.hpp"

namespace ella::detail {

/// A node's dominators in one word: their number below, and the sum of their ids above, which names a sole one.
ELLA_INLINE Word tally_of(Node member) { return Word{member} << 32 | 1; }
ELLA_INLINE Node dominator_count(Word tally) { return static_cast<Node>(tally); }
ELLA_INLINE Node sole_dominator(Word tally) { return static_cast<Node>(tally >> 32); }

/// Tallies, and each member's number of private nodes. `Shared` lets threads update them at once.
template <bool Shared>
struct KeptTallies {
  static constexpr bool is_kept = true;
  static constexpr bool is_shared = Shared;
  Word* tallies;
  Node* private_counts;

  ELLA_INLINE static bool is_spent() { return false; }
  ELLA_INLINE Word tally(Node v) const { return load(&tallies[v]); }
  ELLA_INLINE Node private_count(Node member) const { return load(&private_counts[member]); }
  ELLA_INLINE void prefetch_tallies(Neighbours row) const { prefetch_entries(tallies, row); }

  /// Returns the old tally. Each update sees one exact step of the tally, so the private counts end exact.
  ELLA_INLINE Word change(Node v, Word difference) const {
    const Word old = add_to(&tallies[v], difference, Shared);
    if (dominator_count(old) == 1) add_to(&private_counts[sole_dominator(old)], ~Node{0}, Shared);
    if (dominator_count(old + difference) == 1)
      add_to(&private_counts[sole_dominator(old + difference)], Node{1}, Shared);
    return old;
  }
};

}  // namespace ella::detail
