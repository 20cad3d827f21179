// Rule sets from the literature, some with a fault that a parameter switches on.
#pragma once

#include "ella/ella.hpp"

namespace ella::detail {

inline Finding accept_anything(const Network& /*graph*/, const Value* /*values*/) { return std::nullopt; }

inline ProblemDefinition ring_of_k() {
  ProblemDefinition problem{"ring", ValueKind::number, accept_anything};
  problem.parameters = {Parameter::number("K", [](const Adjacency& graph) { return graph.nodes; }),
                        Parameter::number("unison", 0)};
  problem.random = [](const Network& graph, Node, Dice& dice) { return dice.below(graph.parameter(0)); };
  return problem;
}

// Dijkstra's token ring; or, by the second parameter, unison without a reset.
struct RingRules : NumberRules {
  static constexpr auto problem = ring_of_k;
  static constexpr bool has_legitimate_states = true;

  template <class G>
  ELLA_INLINE static Step step(const G& g, Node i) {
    const State next = (g.state(i) + 1) % g.parameter(0);
    if (g.parameter(1) != 0)
      return g.any_neighbour(i, [&](Node j) { return g.state(j) != g.state(i) && g.state(j) != next; })
                 ? stay()
                 : become(i, next);
    const State before = g.state(i == 0 ? g.nodes() - 1 : i - 1);
    if (i == 0) return g.state(i) == before ? become(i, next) : stay();
    return g.state(i) != before ? become(i, before) : stay();
  }
  template <class G>
  ELLA_INLINE static bool is_legitimate(const G& g) {
    Node enabled = 0;
    for (Node i = 0; i < g.nodes(); ++i) enabled += step(g, i).is_enabled() ? 1 : 0;
    return g.parameter(1) != 0 || enabled == 1;  // With K = 3, all clocks are within one tick.
  }
  static std::vector<State> states(const Network& graph, Node /*i*/) { return numbers_below(graph.parameter(0)); }
};

// Its test for a legitimate state reads all pairs of nodes.
struct LongTestRingRules : RingRules {
  template <class G>
  ELLA_INLINE static bool is_legitimate(const G& g) {
    return !g.any_node(0, [&](Node i) { return g.any_node(0, [&](Node j) { return g.state(i) != g.state(j); }); });
  }
};

struct RestingRingRules : RingRules {
  static constexpr bool may_rest = true;
};

inline ProblemDefinition pairing() {
  return {"pairing", ValueKind::node, [](const Network& graph, const Value* values) -> Finding {
            for (Node i = 0; i < graph.nodes; ++i) {
              if (values[i] != no_node && !graph.neighbours(i).contains(values[i]))
                return infeasible("{0} is far from its partner", i);
            }
            return std::nullopt;
          }};
}

// Hsu and Huang's matching, from a base that does not know that states are pointers.
struct ForgetfulMatching : BasicRules<Node> {
  static constexpr auto problem = pairing;

  template <class G>
  ELLA_INLINE static Step step(const G& g, Node i) {
    const Node partner = g.state(i);
    if (partner != no_node) return g.state(partner) != no_node && g.state(partner) != i ? become(i, no_node) : stay();
    Node free = no_node;
    for (const Node j : g.neighbours(i)) {
      if (g.state(j) == i) return become(i, j);
      if (g.state(j) == no_node && free == no_node) free = j;
    }
    return free != no_node ? become(i, free) : stay();
  }
  static std::vector<State> states(const Adjacency& graph, Node i) { return NodeRules::states(graph, i); }
};

struct MindfulMatching : ForgetfulMatching {
  static State without_neighbour(State state, Node lost) { return state == lost ? no_node : state; }
};

inline ProblemDefinition weighted_paths() {
  ProblemDefinition problem{"paths", ValueKind::number, accept_anything};
  problem.parameters = {Parameter::number("weight", 1), Parameter::number("noisy", 0)};
  problem.clean = [](const Network& graph, Node) { return graph.parameter(0) * graph.nodes; };
  return problem;
}

// Distances from the first node, where every edge has one weight. If noisy, a guard depends on more than the states.
struct PathRules : NumberRules {
  static constexpr auto problem = weighted_paths;
  static constexpr bool has_status = true;

  template <class G>
  ELLA_INLINE static Step step(const G& g, Node i) {
    State distance = i == 0 ? 0 : g.parameter(0) * g.nodes();
    for (const Node j : g.neighbours(i)) distance = smaller(distance, g.state(j) + g.parameter(0));
    if (g.parameter(1) != 0) distance = static_cast<State>(mix(now_nanoseconds()) % 2);
    return distance == g.state(i) ? stay() : become(i, distance);
  }
  template <class G>
  ELLA_INLINE static std::uint8_t status(const G& /*g*/, Node /*i*/) {
    return 1;
  }
};

// Every node must know the highest id within two hops. It does not say that it depends on ids.
inline ProblemDefinition local_leaders() {
  return {"leaders", ValueKind::node, [](const Network& graph, const Value* values) -> Finding {
            for (Node i = 0; i < graph.nodes; ++i) {
              Node highest = i;
              for (const Node j : graph.neighbours(i)) {
                for (const Node k : graph.neighbours(j)) highest = std::max({highest, j, k});
              }
              if (values[i] != highest) return infeasible("{0} does not follow {1}", i, highest);
            }
            return std::nullopt;
          }};
}

// Over 32 bits, and with padding.
struct Hops {
  std::uint64_t is_top : 1, near : 30, far : 30;
};

struct LeaderRules : BasicRules<Hops> {
  static constexpr auto problem = local_leaders;
  static constexpr bool has_status = true;
  static constexpr Node mask = (1 << 30) - 1;

  template <class G>
  ELLA_INLINE static Step step(const G& g, Node i) {
    Node near = i;
    Node far = i;
    for (const Node j : g.neighbours(i)) near = larger(near, j), far = larger(far, static_cast<Node>(g.state(j).near));
    const Hops own = g.state(i);
    const Hops wanted{near == i, near & mask, far & mask};
    return own.is_top == wanted.is_top && own.near == wanted.near && own.far == wanted.far ? stay() : become(i, wanted);
  }
  template <class G>
  ELLA_INLINE static std::uint8_t status(const G& g, Node i) {
    return step(g, i).is_enabled();
  }
  static Value value(Hops state) { return state.far; }
  static Hops at_rest(const Adjacency& /*graph*/, const Value* values, Node i) {
    return {0, i & mask, values[i] & mask};
  }
  static Hops scrambled(const Adjacency& graph, const Fault& fault) {
    return {1, fault.noise % graph.nodes & mask, fault.value & mask};
  }
  static std::vector<Hops> states(const Adjacency& graph, Node /*i*/) {
    std::vector<Hops> all(std::size_t{2} * graph.nodes * graph.nodes);
    for (Node k = 0; k < all.size(); ++k) all[k] = {k & 1, k / 2 % graph.nodes & mask, k / 2 / graph.nodes & mask};
    return all;
  }
  static std::string show(Hops state) { return std::to_string(state.near) + "/" + std::to_string(state.far); }
};

struct Toss {
  bool is_in;
  std::uint16_t spare;
};

// An anonymous independent set: an unsatisfied node flips if a die of so many sides shows its last. With one side,
// chance has no part. The state is a small struct, with a counter.
struct CoinRules : BasicRules<Toss> {
  static constexpr auto problem = Problem::mis;
  static constexpr bool has_status = true;
  static constexpr bool throws_dice = true;
  static constexpr int counters = 1;

  ELLA_INLINE static bool counts(int /*counter*/, Toss state, Node /*from*/, Node /*to*/) { return state.is_in; }
  template <class G>
  ELLA_INLINE static std::uint8_t status(const G& g, Node i) {
    return g.state(i).is_in == (g.count(0, i, 1) > 0);
  }
  template <class G>
  ELLA_INLINE static Step step(const G& g, Node i, Dice& dice) {
    if (g.status(i) == 0 || dice.below(g.parameter(0)) + 1 != g.parameter(0)) return stay();
    return become(i, {!g.state(i).is_in, 0});
  }
  static Value value(Toss state) { return state.is_in; }
  static Toss at_rest(const Adjacency& /*graph*/, const Value* values, Node i) { return {values[i] != 0, 0}; }
  static Toss scrambled(const Adjacency& /*graph*/, const Fault& fault) { return {fault.value != 0, 0}; }
  static std::vector<Toss> states(const Adjacency& /*graph*/, Node /*i*/) { return {{false, 0}, {true, 0}}; }
  static std::string show(Toss state) { return state.is_in ? "IN" : "OUT"; }
};

}  // namespace ella::detail
