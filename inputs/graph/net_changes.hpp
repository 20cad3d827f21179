// A large batch of changes, sorted by row in parallel and reduced to its net effect.
#pragma once

#include <vector>

#include "ella/inputs/base/memory.hpp"
#include "ella/inputs/graph/changing_rows.hpp"
#include "ella/inputs/graph/edge_change.hpp"

namespace ella::detail {

class NetChanges {
 public:
  /// Threads share out the rows in blocks of this many.
  static constexpr Node block_rows = 2048;

  /// One direction of a change.
  struct Arc {
    Node row;
    Node target : 31;
    Node is_insertion : 1;
  };
  struct Arcs {
    const Arc* first = nullptr;
    const Arc* last = nullptr;
  };

  NetChanges() = default;
  /// The changes take effect in their order.
  NetChanges(const ChangingRows& rows, const EdgeChange* changes, std::size_t count);

  /// Ascending by row and then by target. Each inserts what is missing, or erases what is there.
  Arcs of_block(std::size_t block) const;
  const EdgeCounts& counts() const { return counts_; }

 private:
  void deal_to_blocks(std::size_t blocks, const EdgeChange* changes, std::size_t count);

  Buffer<Arc> arcs_;
  std::vector<Offset> begins_;
  std::vector<Offset> ends_;
  EdgeCounts counts_;
};

}  // namespace ella::detail
