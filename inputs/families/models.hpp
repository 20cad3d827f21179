// The graph models. Each checks its parameters at once, and returns the work of generating for later.
#pragma once

#include <functional>
#include <optional>

#include "ella/inputs/base/parallel.hpp"
#include "ella/inputs/families/family.hpp"
#include "ella/inputs/graph/host_graph.hpp"

namespace ella::detail {

struct ModelParameters {
  Node nodes = 0;
  /// Given as `edges`, or as the mean `degree`.
  std::optional<Offset> edges;
  std::optional<double> probability;
  std::optional<std::uint64_t> left;
  std::optional<std::uint64_t> hubs;
  std::optional<std::uint64_t> clique;
  std::uint64_t seed = 1;
  /// Only the families that can be shared heed it.
  Share share{};

  Offset pairs() const { return Offset{nodes} * (nodes - Offset{1}) / 2; }
  /// Throws InputError if the size is missing, or more than `most`.
  Offset required_edges(Offset most) const;
};

struct ModelPlan {
  /// Expected, for the memory check.
  Offset edges;
  std::function<EdgeBlocks()> generate;
};

/// Calls `emit(index, edges)` in parallel for each index below `count`, or for a share of them.
template <class Emit>
EdgeBlocks edges_by_index(std::size_t count, const Emit& emit, std::size_t grain = 65536, Share share = {}) {
  const auto first_of = [&](std::uint64_t part) {
    return static_cast<std::size_t>(static_cast<__uint128_t>(count) * part / share.parts);
  };
  const std::size_t first = first_of(share.part);
  const std::size_t size = first_of(share.part + 1) - first;
  EdgeBlocks blocks(divide_up(size, grain));
  for_blocks("ella::generate", size, grain, [&](std::size_t begin, std::size_t end) {
    std::vector<Edge> edges;
    edges.reserve(end - begin);
    for (std::size_t index = begin; index < end; ++index) emit(first + index, edges);
    edges.shrink_to_fit();
    blocks[begin / grain] = std::move(edges);
  });
  return blocks;
}

ModelPlan plan_gnm(const ModelParameters& p);
ModelPlan plan_gnp(const ModelParameters& p);
ModelPlan plan_bipartite(const ModelParameters& p);
ModelPlan plan_rmat(const ModelParameters& p);
ModelPlan plan_geometric(const ModelParameters& p);

ModelPlan plan_barabasi_albert(const ModelParameters& p);
ModelPlan plan_watts_strogatz(const ModelParameters& p);
ModelPlan plan_regular(const ModelParameters& p);
ModelPlan plan_tree(const ModelParameters& p);

ModelPlan plan_grid2d(const ModelParameters& p);
ModelPlan plan_grid3d(const ModelParameters& p);
ModelPlan plan_path(const ModelParameters& p);
ModelPlan plan_cycle(const ModelParameters& p);
ModelPlan plan_star(const ModelParameters& p);
ModelPlan plan_complete(const ModelParameters& p);

ModelPlan plan_hubs(const ModelParameters& p);
ModelPlan plan_nested_stars(const ModelParameters& p);
ModelPlan plan_cliques(const ModelParameters& p);

}  // namespace ella::detail
