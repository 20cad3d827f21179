#include "ella/inputs/ids.hpp"

#include <numeric>

#include "ella/inputs/parallel.hpp"
#include "ella/inputs/random.hpp"

namespace ella::detail {

const Names& ids_names() {
  static const Names names = {"natural", "random", "degree"};
  return names;
}

Ids parse_ids(const std::string& name) { return static_cast<Ids>(choose("ids", name, ids_names())); }

std::vector<Node> assign_ids(const HostGraph& graph, Ids ids, bool high_degree_first, std::uint64_t seed) {
  const Node nodes = graph.nodes();
  std::vector<Node> shuffled(nodes);
  const Permutation order(nodes, seed, Purpose::ids);
  for_blocks("ella::ids::shuffle", nodes, 65536, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) shuffled[i] = static_cast<Node>(ids == Ids::natural ? i : order(i));
  });
  if (ids != Ids::degree) return shuffled;

  const auto rank = [&](Node i) { return high_degree_first ? graph.degree(i) : graph.max_degree() - graph.degree(i); };
  std::vector<Node> next_id(std::size_t{graph.max_degree()} + 2);
  for (Node i = 0; i < nodes; ++i) ++next_id[rank(i) + 1];
  std::partial_sum(next_id.begin(), next_id.end(), next_id.begin());
  std::vector<Node> new_ids(nodes);
  for (const Node i : shuffled) new_ids[i] = next_id[rank(i)]++;
  return new_ids;
}

}  // namespace ella::detail
