// Dijkstra's K-state token ring (1974): rules that never fall silent, and so declare their legitimate states.
//   token_ring solve cycle:nodes=100 --algorithm dijkstra --start random
//   token_ring check dijkstra --daemon central --nodes 5                (it holds)
//   token_ring check dijkstra --daemon central --nodes 5 --param K=3    (too few states)
#include <ella/ella.hpp>

using ella::Network, ella::Node, ella::Value;

constexpr int modulus = 0;  // The place of K among the parameters.

bool is_ring(const Network& graph) {
  for (Node i = 0; i < graph.nodes; ++i) {
    if (graph.degree(i) != 2 || !graph.neighbours(i).contains((i + 1) % graph.nodes)) return false;
  }
  return graph.nodes > 0;
}

// The first node has a token if it equals the last. Any other has one if it differs from the one before.
ella::Finding verify_one_token(const Network& graph, const Value* values) {
  std::vector<Node> holders;
  for (Node i = 0; i < graph.nodes; ++i) {
    if (i == 0 ? values[0] == values[graph.nodes - 1] : values[i] != values[i - 1]) holders.push_back(i);
  }
  return holders.size() > 1 ? ella::infeasible("{0} and {1} both hold a token", holders[0], holders[1]) : std::nullopt;
}

ella::ProblemDefinition token_ring() {
  ella::ProblemDefinition problem{"token-ring", ella::ValueKind::number, verify_one_token};
  problem.parameters = {ella::Parameter::number(
      "K", [](const ella::Adjacency& graph) { return graph.nodes; }, 2)};
  problem.random = [](const Network& graph, Node, ella::Dice& dice) { return dice.below(graph.parameter(modulus)); };
  problem.domain = "a ring in the order of its ids";
  problem.is_in_domain = is_ring;
  return problem;
}

struct Dijkstra : ella::NumberRules {
  static constexpr auto problem = token_ring;
  static constexpr bool has_legitimate_states = true;

  template <class G>
  KOKKOS_FUNCTION static Step step(const G& g, Node i) {
    const State before = g.state(i == 0 ? g.nodes() - 1 : i - 1);
    if (i == 0) return g.state(i) == before ? become(i, (before + 1) % g.parameter(modulus)) : stay();
    return g.state(i) != before ? become(i, before) : stay();
  }

  template <class G>
  KOKKOS_FUNCTION static bool is_legitimate(const G& g) {
    Node enabled = 0;
    for (Node i = 0; i < g.nodes() && enabled < 2; ++i) enabled += step(g, i).is_enabled() ? 1 : 0;
    return enabled == 1;
  }

  static std::vector<State> states(const Network& graph, Node /*i*/) { return numbers_below(graph.parameter(modulus)); }
};

int main(int argc, char** argv) {
  const std::vector schedules = {ella::Schedule::exclusive, ella::Schedule::lockstep};
  ella::Registry registry;
  ella::add_rules<Dijkstra>(registry, {"dijkstra", "Dijkstra 1974, with K states", schedules});
  return ella::run_command_line(argc, argv, registry);
}
