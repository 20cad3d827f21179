// The families that take no random numbers.
#include "ella/inputs/base/error.hpp"
#include "ella/inputs/families/models.hpp"

namespace ella::detail {
namespace {

// The first `nodes` points of the smallest cube that holds them.
ModelPlan plan_grid(const ModelParameters& p, int dimensions) {
  const Node nodes = p.nodes;
  const Share share = p.share;
  Offset side = dimensions == 1 ? nodes : 1;
  while (side * (dimensions > 1 ? side : 1) * (dimensions > 2 ? side : 1) < nodes) ++side;
  return {Offset{nodes} * static_cast<Offset>(dimensions), [=] {
            return edges_by_index(
                nodes,
                [=](Offset i, std::vector<Edge>& edges) {
                  Offset stride = 1;
                  for (int axis = 0; axis < dimensions; ++axis, stride *= side) {
                    if (i / stride % side + 1 < side && i + stride < nodes)
                      edges.push_back({Node(i), Node(i + stride)});
                  }
                },
                65536, share);
          }};
}

}  // namespace

ModelPlan plan_path(const ModelParameters& p) { return plan_grid(p, 1); }
ModelPlan plan_grid2d(const ModelParameters& p) { return plan_grid(p, 2); }
ModelPlan plan_grid3d(const ModelParameters& p) { return plan_grid(p, 3); }

ModelPlan plan_cycle(const ModelParameters& p) {
  if (p.nodes < 3) throw InputError("a cycle needs at least 3 nodes");
  return {p.nodes, [=] {
            return edges_by_index(p.nodes, [&](Offset i, std::vector<Edge>& edges) {
              edges.push_back({Node(i), Node((i + 1) % p.nodes)});
            });
          }};
}

ModelPlan plan_star(const ModelParameters& p) {
  return {p.nodes, [=] {
            return edges_by_index(p.nodes, [](Offset i, std::vector<Edge>& edges) {
              if (i > 0) edges.push_back({0, Node(i)});
            });
          }};
}

ModelPlan plan_complete(const ModelParameters& p) {
  const auto join_to_earlier = [](Offset i, std::vector<Edge>& edges) {
    for (Node j = 0; j < i; ++j) edges.push_back({j, Node(i)});
  };
  return {p.pairs(), [=] { return edges_by_index(p.nodes, join_to_earlier, 64); }};
}

}  // namespace ella::detail
