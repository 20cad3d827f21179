#include "ella/inputs/states/churn.hpp"

#include <algorithm>

#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/random.hpp"
#include "ella/inputs/graph/changing_graph.hpp"

namespace ella::detail {
namespace {

// The graph must not be complete. If it nearly is, guesses fail, and this takes the next missing edge after the last.
Edge draw_missing_edge(const ChangingRows& rows, Random& random) {
  constexpr int guesses = 64;
  const auto is_missing = [&](Edge edge) {
    return edge.from != edge.to && !rows.neighbours(edge.from).contains(edge.to);
  };
  Edge edge{};
  for (int k = 0; k < guesses; ++k) {
    edge = {static_cast<Node>(random.below(rows.nodes)), static_cast<Node>(random.below(rows.nodes))};
    if (is_missing(edge)) return edge;
  }
  while (rows.degree(edge.from) == rows.nodes - 1) edge.from = (edge.from + 1) % rows.nodes;
  while (!is_missing(edge)) edge.to = (edge.to + 1) % rows.nodes;
  return edge;
}

}  // namespace

Churn draw_churn(const HostGraph& graph, std::uint64_t count, std::uint64_t seed) {
  if (count == 0) return {{}, graph};
  if (graph.nodes() < 2) throw InputError("churn needs a graph of at least two nodes");
  require_memory(std::to_string(count) + " changes",
                 static_cast<double>(count) * sizeof(EdgeChange) + 48 * static_cast<double>(graph.edges()));
  std::vector<Edge> edges;
  edges.reserve(graph.edges() + 1);
  for (Node i = 0; i < graph.nodes(); ++i) {
    for (const Node j : graph.neighbours(i).above(i)) edges.push_back({i, j});
  }
  const Offset pairs = Offset{graph.nodes()} * (graph.nodes() - 1) / 2;
  ChangingGraph current(graph);
  EdgeChanges changes;
  changes.reserve(count);
  for (std::uint64_t k = 0; k < count; ++k) {
    Random random(seed, Purpose::churn, k);
    const bool inserts = edges.empty() || (k % 2 == 0 && edges.size() < pairs);
    if (inserts) edges.push_back(draw_missing_edge(current.rows(), random));
    if (!inserts) std::swap(edges[random.below(edges.size())], edges.back());
    const EdgeChange change{edges.back().from, edges.back().to, inserts};
    if (!inserts) edges.pop_back();
    current.change_in_place(&change, 1, changes);
  }
  return {std::move(changes), build_graph(graph.nodes(), in_blocks(edges))};
}

}  // namespace ella::detail
