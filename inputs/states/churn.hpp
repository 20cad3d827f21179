// The changes of the start `churn:K`.
#pragma once

#include <vector>

#include "ella/inputs/graph/edge_change.hpp"
#include "ella/inputs/graph/host_graph.hpp"

namespace ella::detail {

struct Churn {
  EdgeChanges changes;
  /// After all of them, built afresh from its edges.
  HostGraph graph;
};

/// Insertions of a random missing edge and erasures of a random edge, in turn. In a graph that is complete or has no
/// edge, the one gives way to the other. Throws InputError if there are changes, but fewer than two nodes.
Churn draw_churn(const HostGraph& graph, std::uint64_t count, std::uint64_t seed);

}  // namespace ella::detail
