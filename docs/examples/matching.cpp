// Hsu and Huang's maximal matching (1992): a problem of one's own, whose values are nodes.
//   matching solve gnm:nodes=1000,edges=3000 --algorithm hsu-huang
//   matching check hsu-huang --daemon central        (it holds)
//   matching check hsu-huang --daemon synchronous    (a livelock)
#include <ella/ella.hpp>

using ella::Network, ella::no_node, ella::Node, ella::Value;

ella::Finding verify_matching(const Network& graph, const Value* partner) {
  for (Node i = 0; i < graph.nodes; ++i) {
    const Node j = partner[i];
    if (j != no_node && (partner[j] != i || !graph.neighbours(i).contains(j)))
      return ella::infeasible("node {0} points at {1}, which is no neighbour that points back", i, j);
  }
  for (Node i = 0; i < graph.nodes; ++i) {
    for (const Node j : graph.neighbours(i)) {
      if (partner[i] == no_node && partner[j] == no_node) return ella::not_optimal("{0} and {1} could pair up", i, j);
    }
  }
  return std::nullopt;
}

ella::ProblemDefinition matching() {
  ella::ProblemDefinition problem{"matching", ella::ValueKind::node, verify_matching};
  problem.quality = {ella::Better::larger, "matched nodes"};
  return problem;
}

struct HsuHuang : ella::NodeRules {
  static constexpr auto problem = matching;
  static constexpr bool has_status = true;

  // Any neighbour that points at the target will do. This takes the next after i, going round the ids.
  template <class G>
  KOKKOS_FUNCTION static Node neighbour_pointing_at(const G& g, Node i, Node target) {
    Node found = nobody;
    for (const Node j : g.neighbours(i)) {
      if (g.state(j) == target && (found == nobody || (found < i && j > i))) found = j;
    }
    return found;
  }

  template <class G>
  KOKKOS_FUNCTION static Step step(const G& g, Node i) {
    if (const Node target = g.state(i); target != nobody) {
      const bool is_taken = g.state(target) != nobody && g.state(target) != i;
      return is_taken || !g.neighbours(i).contains(target) ? become(i, nobody) : stay();
    }
    Node choice = neighbour_pointing_at(g, i, i);
    if (choice == nobody) choice = neighbour_pointing_at(g, i, nobody);
    return choice == nobody ? stay() : become(i, choice);
  }

  template <class G>
  KOKKOS_FUNCTION static std::uint8_t status(const G& g, Node i) {
    return step(g, i).is_enabled();
  }
};

int main(int argc, char** argv) {
  const ella::Bound bound{"n+2m", [](double n, double m) { return n + 2 * m; }};
  ella::Registry registry;
  ella::add_rules<HsuHuang>(registry, {"hsu-huang", "Hsu and Huang 1992", {ella::Schedule::exclusive}, bound});
  return ella::run_command_line(argc, argv, registry);
}
