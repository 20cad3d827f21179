// A set of nodes as bits: in priority order, and free of repeats. Threads insert with a locked instruction, and so can
// claim a node and erase it again, which `Covered` gives up for its speed.
#pragma once

#include "ella/algorithms/engine/backend/launcher.hpp"
#include "ella/algorithms/engine/containers/byte_flags.hpp"

namespace ella::detail {

struct NodeBits {
  Word* words;

  ELLA_INLINE Word word(std::size_t index) const { return load(&words[index]); }
  ELLA_INLINE bool contains(Node i) const { return (word(i / 64) & bit_of(i)) != 0; }
  /// As 1 or 0, for loops that must not branch on it.
  ELLA_INLINE Word bit(Node i) const { return word(i / 64) >> (i % 64) & 1; }
  ELLA_INLINE void insert(Node i) const {
    if (!contains(i)) fetch_or(&words[i / 64], bit_of(i));
  }
  /// True for just one of the threads that insert a new node.
  ELLA_INLINE bool claim(Node i) const {
    return !contains(i) && (fetch_or(&words[i / 64], bit_of(i)) & bit_of(i)) == 0;
  }
  ELLA_INLINE void erase(Node i) const { fetch_and(&words[i / 64], ~bit_of(i)); }
};

/// Each of these three returns the size of the set.
Sum count_members(const Launcher& launcher, NodeBits set);
Sum insert_all(const Launcher& launcher, Word* set);
/// It leaves `from` empty.
Sum move_members(const Launcher& launcher, Word* from, Word* to);

}  // namespace ella::detail
