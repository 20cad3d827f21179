#include "ella/algorithms/sdmds/problem.hpp"

#include <algorithm>

namespace ella::detail {

Finding verify_domination(const Network& graph, const ServiceSets& services, const Value* values) {
  std::vector<char> is_needed(graph.nodes);
  std::vector<Word> once;
  std::vector<Word> twice;
  for (std::size_t word = 0; word < services.words; ++word) {
    once.assign(graph.nodes, 0);
    twice.assign(graph.nodes, 0);
    for (Node i = 0; i < graph.nodes; ++i) {
      if (values[i] == 0) continue;
      for (const Node j : graph.neighbours(i)) {
        twice[j] |= once[j] & services.offered(i, word);
        once[j] |= services.offered(i, word);
      }
    }
    for (Node i = 0; i < graph.nodes; ++i) {
      if (!graph.judges(i)) continue;
      const bool is_served = (services.demanded(i, word) & ~once[i]) == 0;
      if (values[i] == 0 && !is_served) return infeasible("node {0} is not dominated", i);
      if (values[i] == 0) continue;
      const auto depends_on_i = [&](Node j) {
        return values[j] == 0 && (services.demanded(j, word) & services.offered(i, word) & ~twice[j]) != 0;
      };
      const Neighbours row = graph.neighbours(i);
      if (!is_served || std::any_of(row.begin(), row.end(), depends_on_i)) is_needed[i] = 1;
    }
  }
  for (Node i = 0; i < graph.nodes; ++i) {
    if (graph.judges(i) && values[i] != 0 && is_needed[i] == 0)
      return not_optimal("node {0} could leave, so the set is not minimal", i);
  }
  return std::nullopt;
}

ProblemDefinition sdmds_problem() {
  ProblemDefinition problem{"sdmds", ValueKind::membership, [](const Network& graph, const Value* values) {
                              return verify_domination(graph, graph.services, values);
                            }};
  problem.quality.better = Better::smaller;
  problem.is_local = true;
  problem.verify_radius = 2;
  problem.takes_services = true;
  problem.plain_name = "mds";
  return problem;
}

}  // namespace ella::detail
