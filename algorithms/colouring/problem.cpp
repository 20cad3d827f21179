#include "ella/algorithms/colouring/problem.hpp"

namespace ella::detail {
namespace {

Finding verify_colouring(const Network& graph, const Value* values) {
  Finding too_high;
  std::vector<Node> last_seen_from;
  for (Node i = 0; i < graph.nodes; ++i) {
    if (!graph.judges(i)) continue;
    if (last_seen_from.size() <= graph.degree(i)) last_seen_from.resize(graph.degree(i) + std::size_t{1}, no_node);
    Value lower_colours = 0;
    for (const Node j : graph.neighbours(i)) {
      const Value colour = values[j];
      if (colour == values[i]) return infeasible("node {0} has the same colour as its neighbour {1}", i, j);
      if (colour < values[i] && colour <= graph.degree(i) && last_seen_from[colour] != i) {
        last_seen_from[colour] = i;
        ++lower_colours;
      }
    }
    if (lower_colours != values[i] - 1 && !too_high) {
      too_high = not_optimal("node {0} could take a lower colour, so this is no Grundy colouring", i);
    }
  }
  return too_high;
}

}  // namespace

ProblemDefinition colouring_problem() {
  ProblemDefinition problem{"colouring", ValueKind::colour, verify_colouring};
  problem.quality.better = Better::smaller;
  problem.is_local = true;
  problem.verify_radius = 1;
  return problem;
}

}  // namespace ella::detail
