#pragma once

#include <vector>

#include "ella/inputs/base/types.hpp"

namespace ella {

struct EdgeChange {
  Node from;
  Node to;
  /// Otherwise the edge is erased.
  bool is_insertion;
};

/// What became of some changes of edges. The last three kinds leave the graph as it is.
struct EdgeCounts {
  Offset inserted = 0;
  Offset erased = 0;
  /// Insertions of an edge that was there.
  Offset present = 0;
  /// Erasures of an edge that was not.
  Offset absent = 0;
  /// Changes whose two ends are one node.
  Offset loops = 0;

  EdgeCounts& operator+=(const EdgeCounts& other) {
    inserted += other.inserted;
    erased += other.erased;
    present += other.present;
    absent += other.absent;
    loops += other.loops;
    return *this;
  }
  /// Counts a change of an edge that was there or not.
  void add(bool is_insertion, bool was_there) {
    ++(is_insertion ? (was_there ? present : inserted) : (was_there ? erased : absent));
  }
};

namespace detail {
using EdgeChanges = std::vector<EdgeChange>;
}

}  // namespace ella
