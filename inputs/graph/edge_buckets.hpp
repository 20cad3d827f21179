#pragma once

#include "ella/inputs/graph/host_graph.hpp"

namespace ella::detail {

struct UnsortedRows {
  Buffer<Offset> offsets;
  Buffer<Node> targets;
  Offset self_loops = 0;
};

/// Puts each edge but the loops into the rows of both its ends, in no particular order.
UnsortedRows rows_from_edges(Node nodes, EdgeBlocks blocks);

}  // namespace ella::detail
