// Distances from a root: a problem with a parameter and a sequential reference. Out of reach, the distance is n.
//   distances solve grid2d:nodes=100 --algorithm least-plus-one --param root=45
//   distances check least-plus-one --daemon stale --nodes 3
#include <ella/ella.hpp>

using ella::Network, ella::Node, ella::Value;

constexpr int root = 0;  // Its place among the parameters.

std::vector<Value> breadth_first(const Network& graph) {
  std::vector<Value> distance(graph.nodes, graph.nodes);
  std::vector<Node> queue = {graph.parameter(root)};
  distance[queue[0]] = 0;
  for (std::size_t next = 0; next < queue.size(); ++next) {
    for (const Node j : graph.neighbours(queue[next])) {
      if (distance[j] == graph.nodes) distance[j] = distance[queue[next]] + 1, queue.push_back(j);
    }
  }
  return distance;
}

ella::Finding verify_distances(const Network& graph, const Value* values) {
  const std::vector<Value> distance = breadth_first(graph);
  for (Node i = 0; i < graph.nodes; ++i) {
    if (values[i] != distance[i])
      return ella::infeasible("node {0} has the distance " + std::to_string(distance[i]), i);
  }
  return std::nullopt;
}

ella::ProblemDefinition distances() {
  ella::ProblemDefinition problem{"distances", ella::ValueKind::number, verify_distances};
  problem.parameters = {ella::Parameter::node("root")};
  problem.clean = [](const Network& graph, Node /*i*/) { return graph.nodes; };
  problem.reference = breadth_first;
  return problem;
}

struct LeastPlusOne : ella::NumberRules {
  static constexpr auto problem = distances;
  static constexpr bool has_status = true;

  template <class G>
  KOKKOS_FUNCTION static Step step(const G& g, Node i) {
    State distance = i == g.parameter(root) ? 0 : g.nodes();
    for (const Node j : g.neighbours(i)) {
      if (const State other = g.state(j); other < distance) distance = other + 1;
    }
    return distance == g.state(i) ? stay() : become(i, distance);
  }

  template <class G>
  KOKKOS_FUNCTION static std::uint8_t status(const G& g, Node i) {
    return step(g, i).is_enabled();
  }
};

int main(int argc, char** argv) {
  using ella::Schedule;
  const std::vector schedules = {Schedule::async, Schedule::lockstep, Schedule::exclusive, Schedule::stale};
  const ella::Bound bound{"n rounds", [](double n, double /*m*/) { return n; }, true};
  ella::Registry registry;
  ella::add_rules<LeastPlusOne>(registry, {"least-plus-one", "one more than the least neighbour", schedules, bound});
  return ella::run_command_line(argc, argv, registry);
}
