// A set of nodes that tells each member's place among the others, in two bits for each node of the graph.
#pragma once

#include <vector>

#include "ella/inputs/base/types.hpp"

namespace ella::detail {

struct IndexEntry {
  /// For 32 nodes.
  std::uint32_t members;
  /// How many members come before them.
  Node before;
};

/// From 0; or no_node if i is no member.
ELLA_INLINE Node place_in(const IndexEntry* index, Node i) {
  const IndexEntry entry = index[i / 32];
  const std::uint32_t bit = 1U << i % 32;
#ifdef __CUDA_ARCH__
  const int earlier = __popc(entry.members & (bit - 1));
#else
  const int earlier = __builtin_popcount(entry.members & (bit - 1));
#endif
  return (entry.members & bit) != 0 ? entry.before + static_cast<Node>(earlier) : no_node;
}

class NodeIndex {
 public:
  explicit NodeIndex(Node nodes = 0) : entries_(nodes / 32 + 1) {}

  /// False if it was a member already.
  bool insert(Node i) {
    std::uint32_t& members = entries_[i / 32].members;
    const std::uint32_t old = members;
    return (members |= 1U << i % 32) != old;
  }

  /// After the last `insert`. Returns the members, in ascending order.
  std::vector<Node> close() {
    std::vector<Node> members;
    for (std::size_t k = 0; k < entries_.size(); ++k) {
      entries_[k].before = static_cast<Node>(members.size());
      for (std::uint32_t left = entries_[k].members; left != 0; left &= left - 1)
        members.push_back(static_cast<Node>(32 * k) + static_cast<Node>(__builtin_ctz(left)));
    }
    members.shrink_to_fit();
    return members;
  }

  Node operator[](Node i) const { return place_in(entries_.data(), i); }
  const std::vector<IndexEntry>& entries() const { return entries_; }

 private:
  std::vector<IndexEntry> entries_;
};

}  // namespace ella::detail
