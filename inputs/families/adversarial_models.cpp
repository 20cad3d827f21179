// Families on which a careless kernel is quadratic. Their edges grow in proportion to their nodes.
#include <fmt/format.h>

#include "ella/inputs/base/error.hpp"
#include "ella/inputs/families/models.hpp"

namespace ella::detail {

// The hubs come first, then the leaves that they all share, and last one pendant node for each hub.
ModelPlan plan_hubs(const ModelParameters& p) {
  const Offset hubs = p.hubs.value_or(2);
  if (hubs == 0 || hubs > p.nodes / 2)
    throw InputError(fmt::format("hubs must be from 1 to half the nodes, {}, not {}", p.nodes / 2, hubs));
  const Offset first_pendant = p.nodes - hubs;
  const auto join_to_hubs = [=](Offset i, std::vector<Edge>& edges) {
    if (i >= first_pendant) return edges.push_back({Node(i - first_pendant), Node(i)});
    for (Node hub = 0; hub < smaller(hubs, i); ++hub) edges.push_back({hub, Node(i)});
  };
  return {hubs * p.nodes, [=] { return edges_by_index(p.nodes, join_to_hubs); }};
}

// Star k has the nodes from 2^k - 1 to 2^(k+1) - 2, and the first is its centre. The centre of the next larger star
// is joined to all of them too.
ModelPlan plan_nested_stars(const ModelParameters& p) {
  const auto join_to_centres = [nodes = p.nodes](Offset i, std::vector<Edge>& edges) {
    Offset centre = 0;
    while (2 * centre + 1 <= i) centre = 2 * centre + 1;
    if (centre != i) edges.push_back({Node(centre), Node(i)});
    if (2 * centre + 1 < nodes) edges.push_back({Node(i), Node(2 * centre + 1)});
  };
  return {2 * Offset{p.nodes}, [=] { return edges_by_index(p.nodes, join_to_centres); }};
}

// A clique, a path of as many nodes, a clique again, and so on, each joined to the next by one edge.
ModelPlan plan_cliques(const ModelParameters& p) {
  const Offset size = p.clique.value_or(16);
  if (size < 2 || size > max_nodes)
    throw InputError(fmt::format("clique must be from 2 to {}, not {}", max_nodes, size));
  const auto join_to_earlier = [=](Offset i, std::vector<Edge>& edges) {
    const Offset earlier = i / size % 2 == 0 ? larger<Offset>(i % size, 1) : 1;
    for (Offset j = i - smaller(i, earlier); j < i; ++j) edges.push_back({Node(j), Node(i)});
  };
  return {p.nodes * (smaller<Offset>(size, p.nodes) / 2 + 1),
          [=] { return edges_by_index(p.nodes, join_to_earlier, 4096); }};
}

}  // namespace ella::detail
