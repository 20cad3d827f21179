#include "ella/inputs/graph/ids.hpp"

#include <algorithm>
#include <numeric>

#include "ella/inputs/base/parallel.hpp"
#include "ella/inputs/base/random.hpp"

namespace ella::detail {

// Ties keep the file's order, in which greedy packs a road or a mesh far tighter than at random. They do so only
// within shuffled runs, which keeps the chains of ids short.
std::vector<Node> ids_by_degree(const std::vector<Node>& degrees, bool high_degree_first, std::uint64_t seed) {
  constexpr Node run_length = 1024;
  const auto nodes = static_cast<Node>(degrees.size());
  const Node most = degrees.empty() ? 0 : *std::max_element(degrees.begin(), degrees.end());
  const auto rank = [&](Node i) { return high_degree_first ? degrees[i] : most - degrees[i]; };
  std::vector<Node> next_id(std::size_t{most} + 2);
  for (Node i = 0; i < nodes; ++i) ++next_id[rank(i) + 1];
  std::partial_sum(next_id.begin(), next_id.end(), next_id.begin());

  const std::size_t runs = divide_up(nodes, run_length);
  const Permutation order(runs, seed, Purpose::ids);
  std::vector<Node> new_ids(nodes);
  for (std::size_t run = 0; run < runs; ++run) {
    const auto first = static_cast<Node>(order(run) * run_length);
    for (Node i = first; i < smaller(first + run_length, nodes); ++i) new_ids[i] = next_id[rank(i)]++;
  }
  return new_ids;
}

const Names& ids_names() {
  static const Names names = {"natural", "random", "degree"};
  return names;
}

Ids parse_ids(const std::string& name) { return static_cast<Ids>(choose("ids", name, ids_names())); }

std::vector<Node> assign_ids(const HostGraph& graph, Ids ids, bool high_degree_first, std::uint64_t seed) {
  std::vector<Node> new_ids(graph.nodes());
  if (ids == Ids::degree) {
    for (Node i = 0; i < graph.nodes(); ++i) new_ids[i] = graph.degree(i);
    return ids_by_degree(new_ids, high_degree_first, seed);
  }
  const Permutation order(graph.nodes(), seed, Purpose::ids);
  for_blocks("ella::ids::shuffle", graph.nodes(), 65536, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) new_ids[i] = static_cast<Node>(ids == Ids::natural ? i : order(i));
  });
  return new_ids;
}

std::vector<Node> old_ids(const std::vector<Node>& new_ids) {
  std::vector<Node> old(new_ids.size());
  for (Node i = 0; i < new_ids.size(); ++i) old[new_ids[i]] = i;
  return old;
}

std::vector<Node> shuffled_visits(Node nodes, std::uint64_t seed) {
  const Permutation shuffle(nodes, seed, Purpose::visits);
  std::vector<Node> visits(nodes);
  for_blocks("ella::order::shuffle", nodes, 65536, [&](std::size_t begin, std::size_t end) {
    for (std::size_t k = begin; k < end; ++k) visits[k] = static_cast<Node>(shuffle(k));
  });
  return visits;
}

}  // namespace ella::detail
