// What a rule set is made of. docs/rule-sets.md describes each member.
#pragma once

#include <cstdint>
#include <numeric>
#include <string>
#include <type_traits>
#include <vector>

#include "ella/algorithms/engine/model/problem.hpp"
#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/types.hpp"

namespace ella {

namespace detail {
/// Any rule set's state, as code that is compiled once for all of them holds it.
using WideState = std::uint64_t;
}  // namespace detail

/// What an enabled node writes: usually its own state, and at most three.
template <class State>
struct Move {
  int writes = 0;
  Node nodes[3] = {};    // NOLINT(modernize-avoid-c-arrays): device code cannot call std::array's members
  State states[3] = {};  // NOLINT(modernize-avoid-c-arrays)

  ELLA_INLINE bool is_enabled() const { return writes > 0; }
  ELLA_INLINE Move& set(Node node, State state) {
    nodes[writes] = node;
    states[writes++] = state;
    return *this;
  }
};

/// Defaults for a rule set whose state is just its value. If the state is a struct, replace the last four.
template <class StateType>
struct BasicRules {
  using State = StateType;
  using Step = Move<State>;

  /// How many counts of neighbours the rules read with `g.count`.
  static constexpr int counters = 0;
  /// Whether the rules define `status`, which gives them the tracked kernel.
  static constexpr bool has_status = false;
  /// Whether a move may write another node's state.
  static constexpr bool writes_others = false;
  /// Whether the rules define `is_legitimate(g)`. A run then ends in the first such state, whoever is enabled.
  static constexpr bool has_legitimate_states = false;
  /// Whether a legitimate state may have no enabled node. Otherwise that is a deadlock.
  static constexpr bool may_rest = false;
  /// Whether `step` takes a `Dice&` after the node. A node that throws is enabled, even if it then stays.
  static constexpr bool throws_dice = false;
  /// Which end of the ids has priority. Async sweeps and `g.count` start there.
  static constexpr bool favours_high_ids = true;
  /// For graphs that change; -1 makes no promise. In a silent state, all that decides a node's status and keeps it at
  /// rest is the states and services within this many edges, and the edges of nearer nodes. The number of nodes is not.
  static constexpr int rest_radius = -1;
  /// For ranks: true if `at_rest` and `scrambled`, though replaced, look at nothing but the node's own value or fault.
  static constexpr bool starts_without_graph = false;

  ELLA_INLINE static Step stay() { return {}; }
  ELLA_INLINE static Step become(Node i, State state) { return Step().set(i, state); }

  /// Whether `from`, in this state, adds one to the count of its neighbour `to`. State 0 must add to none.
  ELLA_INLINE static bool counts(int /*counter*/, State /*state*/, Node /*from*/, Node /*to*/) { return false; }
  /// False for a state that adds to no count, which spares the tracked kernel a visit of its neighbours.
  ELLA_INLINE static bool is_counted([[maybe_unused]] State state) {
    if constexpr (std::is_class_v<State>) {
      return true;
    } else {
      return state != 0;
    }
  }
  /// For rules without counters: false if node j keeps its `status` when a neighbour goes from `old` to `now`.
  template <class G>
  ELLA_INLINE static bool may_change_status(const G& /*g*/, Node /*j*/, std::uint8_t /*status*/, State /*old*/,
                                            State /*now*/) {
    return true;
  }

  /// The state of a node whose edge to `lost` is erased, for states that refer to a neighbour.
  static State without_neighbour(State state, Node /*lost*/) { return state; }

  static Value value(State state) { return state; }
  static State at_rest(const Adjacency& /*graph*/, const Value* values, Node i) {
    return static_cast<State>(values[i]);
  }
  static State scrambled(const Adjacency& /*graph*/, const Fault& fault) { return static_cast<State>(fault.value); }
  static std::string show(State state) { return std::to_string(state); }
};

/// Defaults for rules that build a set. The first counter is the number of IN neighbours.
struct SetRules : BasicRules<std::uint8_t> {
  static constexpr State out = 0;
  static constexpr State in = 1;
  static constexpr int counters = 1;

  ELLA_INLINE static bool counts(int /*counter*/, State state, Node /*from*/, Node /*to*/) { return state == in; }
  template <class G>
  ELLA_INLINE static bool has_in_neighbour(const G& g, Node i) {
    return g.count(0, i, 1) > 0;
  }

  static Value value(State state) { return state == in ? 1 : 0; }
  static std::vector<State> states(const Adjacency& /*graph*/, Node /*i*/) { return {State{out}, State{in}}; }
  static std::string show(State state) { return state == in ? "IN" : "OUT"; }
};

/// Defaults for rules whose state is a number.
struct NumberRules : BasicRules<std::uint32_t> {
  /// For `states`. Throws InputError if no search could take so many.
  static std::vector<State> numbers_below(std::uint64_t limit) {
    if (limit > 1024) throw InputError("the search is too large: a node has " + std::to_string(limit) + " states");
    std::vector<State> numbers(limit);
    std::iota(numbers.begin(), numbers.end(), 0);
    return numbers;
  }
  static std::vector<State> states(const Adjacency& graph, Node /*i*/) { return numbers_below(graph.nodes + 1); }
};

/// Defaults for rules whose state is the node that they point at: a neighbour, or `nobody`.
struct NodeRules : BasicRules<Node> {
  static constexpr State nobody = no_node;

  static State without_neighbour(State state, Node lost) { return state == lost ? State{nobody} : state; }
  static std::vector<State> states(const Adjacency& graph, Node i) {
    std::vector<State> targets = {State{nobody}};
    for (const Node j : graph.neighbours(i)) targets.push_back(j);
    return targets;
  }
  static std::string show(State state) { return state == nobody ? "-" : ">" + std::to_string(state + 1); }
};

}  // namespace ella
