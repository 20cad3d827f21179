// Colouring an anonymous network. No rule compares ids, so only chance can part two neighbours that are alike.
//   random_colouring solve gnm:nodes=1000,edges=5000 --algorithm try-again --schedule lockstep
//   random_colouring check try-again --nodes 4
#include <ella/ella.hpp>

using ella::Network, ella::Node, ella::Value;

ella::Finding verify_proper(const Network& graph, const Value* values) {
  for (Node i = 0; i < graph.nodes; ++i) {
    for (const Node j : graph.neighbours(i)) {
      if (values[i] == values[j]) return ella::infeasible("{0} and {1} have the same colour", i, j);
    }
  }
  return std::nullopt;
}

ella::ProblemDefinition proper_colouring() {
  ella::ProblemDefinition problem{"proper-colouring", ella::ValueKind::colour, verify_proper};
  problem.clean = [](const Network&, Node) { return Value{1}; };
  return problem;
}

// A node in conflict draws one of its degree + 1 colours, and takes that if no neighbour has it.
struct TryAgain : ella::BasicRules<Value> {
  static constexpr auto problem = proper_colouring;
  static constexpr bool has_status = true;
  static constexpr bool throws_dice = true;

  template <class G>
  KOKKOS_FUNCTION static bool is_taken(const G& g, Node i, Value colour) {
    return g.any_neighbour(i, [&](Node j) { return g.state(j) == colour; });
  }

  template <class G>
  KOKKOS_FUNCTION static std::uint8_t status(const G& g, Node i) {
    return is_taken(g, i, g.state(i));
  }

  template <class G>
  KOKKOS_FUNCTION static Step step(const G& g, Node i, ella::Dice& dice) {
    if (g.status(i) == 0) return stay();
    const Value colour = 1 + dice.below(g.neighbours(i).size() + 1);
    return is_taken(g, i, colour) ? stay() : become(i, colour);
  }

  static std::vector<State> states(const Network& graph, Node /*i*/) {
    return ella::ColourRules::colours_up_to(graph.max_degree + 1);
  }
};

int main(int argc, char** argv) {
  using ella::Schedule;
  ella::Registry registry;
  ella::add_rules<TryAgain>(registry, {"try-again",
                                       "draw a colour while in conflict",
                                       {Schedule::async, Schedule::lockstep, Schedule::exclusive, Schedule::stale}});
  return ella::run_command_line(argc, argv, registry);
}
