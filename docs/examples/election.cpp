// Leader election: each node learns the highest id of its component, and its way there. The state is a struct.
//   election solve regular:nodes=1000000,degree=4 --algorithm highest-id --start random -o leaders.csv
//   election check highest-id --nodes 3
#include <ella/ella.hpp>

using ella::Network, ella::Node, ella::Value;

// From the highest id down, each node that is not yet reached leads all that it reaches.
ella::Finding verify_leaders(const Network& graph, const Value* values) {
  std::vector<bool> is_reached(graph.nodes);
  for (Node leader = graph.nodes; leader-- > 0;) {
    if (is_reached[leader]) continue;
    is_reached[leader] = true;
    for (std::vector<Node> open = {leader}; !open.empty();) {
      const Node i = open.back();
      open.pop_back();
      if (values[i] != leader) return ella::infeasible("node {0} does not follow {1}", i, leader);
      for (const Node j : graph.neighbours(i)) {
        if (!is_reached[j]) is_reached[j] = true, open.push_back(j);
      }
    }
  }
  return std::nullopt;
}

struct Claim {
  std::uint64_t root : 21, distance : 21, parent : 21;
};
constexpr Node field_mask = (1 << 21) - 1;

ella::ProblemDefinition election() {
  ella::ProblemDefinition problem{"election", ella::ValueKind::node, verify_leaders};
  problem.clean = [](const Network&, Node i) { return i; };
  problem.random = [](const Network& graph, Node, ella::Dice& dice) { return dice.below(graph.nodes); };
  problem.depends_on_ids = true;
  problem.domain = "fewer than 2^21 nodes";
  problem.is_in_domain = [](const Network& graph) { return graph.nodes <= field_mask; };
  return problem;
}

struct HighestId : ella::BasicRules<Claim> {
  static constexpr auto problem = election;
  static constexpr bool has_status = true;

  KOKKOS_FUNCTION static Claim claim(Node leader, Node distance, Node parent) {
    return {leader & field_mask, distance & field_mask, parent & field_mask};
  }

  // The claim of a root that is not there grows longer with each move, and is dropped at n.
  template <class G>
  KOKKOS_FUNCTION static Step step(const G& g, Node i) {
    Claim best = claim(i, 0, i);
    for (const Node j : g.neighbours(i)) {
      const Claim heard = g.state(j);
      const Node distance = static_cast<Node>(heard.distance) + 1;
      const bool is_better =
          heard.root > best.root || (heard.root == best.root && distance < static_cast<Node>(best.distance));
      if (is_better && distance < g.nodes()) best = claim(heard.root, distance, j);
    }
    const Claim own = g.state(i);
    return own.root == best.root && own.distance == best.distance && own.parent == best.parent ? stay()
                                                                                               : become(i, best);
  }

  template <class G>
  KOKKOS_FUNCTION static std::uint8_t status(const G& g, Node i) {
    return step(g, i).is_enabled();
  }

  static Value value(Claim state) { return state.root; }
  static Claim at_rest(const Network& graph, const Value* values, Node i) {
    return claim(values[i] < graph.nodes ? values[i] : i, 0, i);
  }
  static Claim scrambled(const Network& graph, const ella::Fault& fault) {
    return claim(fault.value < graph.nodes ? fault.value : fault.node, fault.noise % graph.nodes,
                 fault.noise / 7 % graph.nodes);
  }
  static std::vector<Claim> states(const Network& graph, Node /*i*/) {
    const Node n = graph.nodes;
    std::vector<Claim> all(std::size_t{n} * n * n);
    for (Node k = 0; k < all.size(); ++k) all[k] = claim(k % n, k / n % n, k / n / n);
    return all;
  }
  static std::string show(Claim state) {
    return std::to_string(state.root + 1) + "@" + std::to_string(state.distance) + ">" +
           std::to_string(state.parent + 1);
  }
};

int main(int argc, char** argv) {
  ella::Claims claims{
      "highest-id", "follow the highest root, by the shortest way", {ella::Schedule::async, ella::Schedule::lockstep}};
  claims.is_silent = false;  // Values alone do not give the distances.
  claims.bounds = {
      {ella::RunCost::rounds, "n+D", [](const ella::GraphSize& size) { return size.nodes + size.diameter; }}};
  ella::Registry registry;
  ella::add_rules<HighestId>(registry, claims);
  return ella::run_command_line(argc, argv, registry);
}
