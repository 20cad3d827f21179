// The bounds that rules claim, and the measures of a graph that those are in.
#include <algorithm>

#include "ella/harness/check/check.hpp"

namespace ella::detail {

std::vector<ClaimedBound> bounds_under(const Algorithm& algorithm, Daemon daemon) {
  std::vector<ClaimedBound> bounds;
  if (daemon == Daemon::stale) return bounds;
  if (const Bound& plain = algorithm.bound;
      plain.limit != nullptr && (!plain.counts_rounds || daemon == Daemon::synchronous)) {
    bounds.push_back({plain.counts_rounds ? RunCost::rounds : RunCost::moves, plain.text,
                      [limit = plain.limit](const GraphSize& size) { return limit(size.nodes, size.edges); }});
  }
  const Schedule schedule = daemon == Daemon::central       ? Schedule::central
                            : daemon == Daemon::distributed ? Schedule::distributed
                                                            : Schedule::lockstep;
  for (const RunBound& bound : algorithm.bounds) {
    if (bound.under.empty() || std::count(bound.under.begin(), bound.under.end(), schedule) != 0)
      bounds.push_back({bound.cost, bound.text + " " + name_of(bound.cost), bound.limit});
  }
  return bounds;
}

Word within_one_hop(const Adjacency& graph, Word nodes) {
  for (Word left = nodes; left != 0; left &= left - 1) {
    for (const Node j : graph.neighbours(static_cast<Node>(__builtin_ctzll(left)))) nodes |= bit_of(j);
  }
  return nodes;
}

GraphSize measure_graph(const HostGraph& graph) {
  int diameter = 0;
  for (Node i = 0; i < graph.nodes(); ++i) {
    int hops = 0;
    for (Word ball = bit_of(i), wider = 0; (wider = within_one_hop(graph.adjacency(), ball)) != ball; ball = wider)
      ++hops;
    diameter = std::max(diameter, hops);
  }
  return {static_cast<double>(graph.nodes()), static_cast<double>(graph.edges()),
          static_cast<double>(graph.max_degree()), static_cast<double>(diameter)};
}

}  // namespace ella::detail
