// What the dominating-set rules of Hedetniemi et al. and of Turau share: an OUT node with one IN neighbour points at
// it, and a member that nobody points at may leave.
#pragma once

#include "ella/algorithms/engine/model/rules.hpp"
#include "ella/algorithms/sdmds/problem.hpp"

namespace ella::detail {

/// A state is a mode in two bits, and above them the id pointed at, or 0. Modes run up to `Modes` - 1.
template <std::uint32_t Modes>
struct PointerRules : BasicRules<std::uint32_t> {
  static constexpr auto problem = sdmds_problem;
  static constexpr bool has_status = true;
  static constexpr int rest_radius = 1;
  static constexpr State out = 0;
  static constexpr State in = 1;
  static constexpr State wait = 2;
  static constexpr int counters = 2;
  static constexpr int members = 0;
  static constexpr int dependants = 1;

  ELLA_INLINE static State mode(State state) { return state & 3; }
  ELLA_INLINE static State pointer(State state) { return state & ~State{3}; }
  ELLA_INLINE static State pointer_to(Node j) { return (j + 1) << 2; }

  ELLA_INLINE static bool counts(int counter, State state, Node /*from*/, Node to) {
    return counter == members ? mode(state) == in : pointer(state) == pointer_to(to);
  }
  ELLA_INLINE static bool is_counted(State state) { return mode(state) == in || pointer(state) != 0; }

  template <class G>
  ELLA_INLINE static Step leave_or_point(const G& g, Node i) {
    const State state = g.state(i);
    const Node k = g.count(members, i, 2);
    if (mode(state) == in && k > 0 && g.count(dependants, i, 1) == 0) return become(i, pointer(state) | out);
    State wanted = mode(state) == in || k > 1 ? mode(state) : state;
    if (mode(state) == out && k == 1) {
      g.any_neighbour(i, [&](Node j) {
        if (mode(g.state(j)) == in) wanted = pointer_to(j) | out;
        return mode(g.state(j)) == in;
      });
    }
    return wanted == state ? stay() : become(i, wanted);
  }

  template <class G>
  ELLA_INLINE static std::uint8_t status(const G& g, Node i) {
    const State state = g.state(i);
    const Node k = g.count(members, i, 2);
    if (mode(state) == in) return pointer(state) != 0 || (k > 0 && g.count(dependants, i, 1) == 0);
    if (mode(state) == wait || k == 0) return 1;
    return k > 1 ? pointer(state) != 0 : pointer(state) == 0 || mode(g.state((state >> 2) - 1)) != in;
  }

  static State without_neighbour(State state, Node lost) {
    return pointer(state) == pointer_to(lost) ? mode(state) : state;
  }

  static Value value(State state) { return mode(state) == in ? 1 : 0; }

  static State at_rest(const Adjacency& graph, const Value* values, Node i) {
    if (values[i] != 0) return in;
    State state = out;
    for (const Node j : graph.neighbours(i)) {
      if (values[j] != 0 && state != out) return out;
      if (values[j] != 0) state = pointer_to(j);
    }
    return state;
  }

  static State scrambled(const Adjacency& graph, const Fault& fault) {
    const Neighbours row = graph.neighbours(fault.node);
    const Node choice = fault.noise / 2 % (row.size() + 1);
    const State drawn = fault.value != 0 ? State{in} : Modes > 2 ? fault.noise % 2 * wait : State{out};
    return drawn | (choice < row.size() ? pointer_to(row[choice]) : 0);
  }

  static std::vector<State> states(const Adjacency& graph, Node i) {
    std::vector<State> all;
    for (State each = 0; each < Modes; ++each) {
      all.push_back(each);
      for (const Node j : graph.neighbours(i)) all.push_back(each | pointer_to(j));
    }
    return all;
  }

  static std::string show(State state) {
    const std::string name = mode(state) == in ? "IN" : mode(state) == out ? "OUT" : "WAIT";
    return pointer(state) == 0 ? name : name + ">" + std::to_string(state >> 2);
  }
};

}  // namespace ella::detail
