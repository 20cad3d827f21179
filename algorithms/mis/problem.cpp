#include "ella/algorithms/mis/problem.hpp"

#include <algorithm>

namespace ella::detail {
namespace {

// The nodes of value `apart` must be independent, and no other node may be able to join them.
Finding verify_independence(const Network& graph, const Value* values, Value apart, const char* adjacent,
                            const char* spare) {
  std::vector<char> is_touched(graph.nodes);
  for (Node i = 0; i < graph.nodes; ++i) {
    if (values[i] != apart) continue;
    for (const Node j : graph.neighbours(i)) is_touched[j] = 1;
  }
  Finding spare_node;
  for (Node i = 0; i < graph.nodes; ++i) {
    if (!graph.judges(i)) continue;
    if (values[i] == apart && is_touched[i] != 0) {
      const Neighbours row = graph.neighbours(i);
      return infeasible(adjacent, i, *std::find_if(row.begin(), row.end(), [&](Node j) { return values[j] == apart; }));
    }
    if (values[i] != apart && is_touched[i] == 0 && !spare_node) spare_node = not_optimal(spare, i);
  }
  return spare_node;
}

Finding verify_mis(const Network& graph, const Value* values) {
  return verify_independence(graph, values, 1, "node {0} and its neighbour {1} are both in the set",
                             "node {0} could join, so the set is not maximal");
}

Finding verify_mvc(const Network& graph, const Value* values) {
  return verify_independence(graph, values, 0, "the edge from node {0} to {1} is not covered",
                             "node {0} could leave, so the cover is not minimal");
}

}  // namespace

ProblemDefinition mis_problem() {
  ProblemDefinition problem{"mis", ValueKind::membership, verify_mis};
  problem.quality.better = Better::larger;
  problem.prefers_high_degree = false;  // A member of low degree keeps few others out.
  problem.is_local = true;
  problem.verify_radius = 1;
  return problem;
}

ProblemDefinition mvc_problem() {
  ProblemDefinition problem = mis_problem();
  problem.name = "mvc";
  problem.verify = verify_mvc;
  problem.quality.better = Better::smaller;
  problem.starts_full = true;
  problem.effect_of_loops =
      "A looped node must be in a vertex cover, as in PACE 2019, but mvc works on the graph without its loops, and may "
      "leave such a node out";
  return problem;
}

}  // namespace ella::detail
