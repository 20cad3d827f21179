// Asynchronous unison, after Boulinier, Petit and Villain (2004): clocks modulo K that tick for ever, and keep within
// one tick of their neighbours'. A clock that is out of step is reset to -n, and counts up from there.
//   unison solve grid2d:nodes=100 --algorithm reset-unison --start random --schedule distributed
//   unison check reset-unison --nodes 3                (it holds)
//   unison check reset-unison --nodes 3 --param K=3    (a triangle can deadlock)
#include <ella/ella.hpp>

using ella::Network, ella::Node, ella::Value;

constexpr int period = 0;  // The place of K among the parameters.

ella::Finding verify_in_step(const Network& graph, const Value* values) {
  const Value ticks = graph.parameter(period);
  for (Node i = 0; i < graph.nodes; ++i) {
    if (values[i] >= ticks) return ella::infeasible("the clock of {0} is still being reset", i);
    for (const Node j : graph.neighbours(i)) {
      const Value lead = (values[j] + ticks - values[i]) % ticks;
      if (lead > 1 && lead < ticks - 1) return ella::infeasible("{0} and {1} are out of step", i, j);
    }
  }
  return std::nullopt;
}

bool is_connected(const Network& graph) {
  if (graph.nodes == 0) return false;
  std::vector<bool> is_reached(graph.nodes);
  std::vector<Node> queue = {0};
  is_reached[0] = true;
  for (std::size_t next = 0; next < queue.size(); ++next) {
    for (const Node j : graph.neighbours(queue[next])) {
      if (!is_reached[j]) is_reached[j] = true, queue.push_back(j);
    }
  }
  return queue.size() == graph.nodes;
}

ella::ProblemDefinition unison() {
  ella::ProblemDefinition problem{"unison", ella::ValueKind::number, verify_in_step};
  problem.parameters = {ella::Parameter::number(
      "K", [](const ella::Adjacency& graph) { return graph.nodes + 2; }, 3)};
  problem.random = [](const Network& graph, Node, ella::Dice& dice) {
    return dice.below(graph.parameter(period) + graph.nodes);
  };
  problem.domain = "a connected graph";  // Or an unfair daemon could tick one part for ever.
  problem.is_in_domain = is_connected;
  return problem;
}

// The states from K on stand for -1, -2 and so on, down to -n.
struct ResetUnison : ella::NumberRules {
  static constexpr auto problem = unison;
  static constexpr bool has_legitimate_states = true;

  template <class G>
  KOKKOS_FUNCTION static long clock(const G& g, Node i) {
    return g.state(i) < g.parameter(period) ? long{g.state(i)} : long{g.parameter(period)} - g.state(i) - 1;
  }
  template <class G>
  KOKKOS_FUNCTION static bool may_follow(const G& g, Node i, Node j) {
    return clock(g, j) == clock(g, i) || clock(g, j) == (clock(g, i) + 1) % g.parameter(period);
  }
  template <class G>
  KOKKOS_FUNCTION static bool is_in_step(const G& g, Node i) {
    return clock(g, i) >= 0 && !g.any_neighbour(i, [&](Node j) {
      return clock(g, j) < 0 || !(may_follow(g, i, j) || may_follow(g, j, i));
    });
  }

  template <class G>
  KOKKOS_FUNCTION static Step step(const G& g, Node i) {
    const long own = clock(g, i);
    if (own < 0) {
      const bool must_wait = g.any_neighbour(i, [&](Node j) { return clock(g, j) > 0 || clock(g, j) < own; });
      return must_wait ? stay() : become(i, own == -1 ? 0 : g.state(i) - 1);
    }
    if (!g.any_neighbour(i, [&](Node j) { return !may_follow(g, i, j); }))
      return become(i, (g.state(i) + 1) % g.parameter(period));
    return own > 0 && !is_in_step(g, i) ? become(i, g.parameter(period) + g.nodes() - 1) : stay();
  }

  template <class G>
  KOKKOS_FUNCTION static bool is_legitimate(const G& g) {
    return !g.any_node(0, [&](Node i) { return !is_in_step(g, i); });
  }

  static std::vector<State> states(const Network& graph, Node /*i*/) {
    return numbers_below(graph.parameter(period) + graph.nodes);
  }
};

int main(int argc, char** argv) {
  ella::Registry registry;
  ella::add_rules<ResetUnison>(
      registry, {"reset-unison", "Boulinier et al. 2004", {ella::Schedule::lockstep, ella::Schedule::exclusive}});
  return ella::run_command_line(argc, argv, registry);
}
