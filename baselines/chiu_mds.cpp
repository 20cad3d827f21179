// Chiu, Chen and Tsai (2014): a minimal dominating set under a distributed daemon. An OUT node shows whether it has
// one dominator or more.
#include <algorithm>

#include "ella/algorithms/engine/from_rules.hpp"
#include "ella/baselines/catalogue.hpp"

namespace ella::detail {

struct ChiuMdsRules : SetRules {
  static constexpr auto problem = sdmds_problem;
  static constexpr bool has_status = true;
  static constexpr int rest_radius = 1;
  static constexpr bool favours_high_ids = false;
  static constexpr State out2 = 0;
  static constexpr State out1 = 2;
  static constexpr State wait = 3;
  static constexpr int counters = 2;
  static constexpr int members = 0;
  static constexpr int dependants = 1;

  ELLA_INLINE static bool counts(int counter, State state, Node /*from*/, Node /*to*/) {
    return counter == members ? state == in : state == out1;
  }
  ELLA_INLINE static bool is_counted(State state) { return state == in || state == out1; }

  /// The state that i is headed for, if no lower node makes it wait.
  template <class G>
  ELLA_INLINE static State target(const G& g, Node i) {
    const State state = g.state(i);
    const Node k = g.count(members, i, 2);
    if (k == 0) return state == wait || state == in ? State{in} : State{wait};
    if (state == in && g.count(dependants, i, 1) > 0) return in;
    return k > 1 || state == out2 ? State{out2} : State{out1};
  }

  template <class G>
  ELLA_INLINE static std::uint8_t status(const G& g, Node i) {
    return target(g, i) != g.state(i);
  }

  template <class G>
  ELLA_INLINE static Step step(const G& g, Node i) {
    const State next = target(g, i);
    if (next == g.state(i)) return stay();
    return next == in && g.any_lower(i, [&](Node j) { return g.state(j) == wait; }) ? stay() : become(i, next);
  }

  static State at_rest(const Adjacency& graph, const Value* values, Node i) {
    if (values[i] != 0) return in;
    const Neighbours row = graph.neighbours(i);
    return std::count_if(row.begin(), row.end(), [&](Node j) { return values[j] != 0; }) == 1 ? State{out1}
                                                                                              : State{out2};
  }
  static State scrambled(const Adjacency& graph, const Fault& fault) {
    return states(graph, fault.node)[fault.value != 0 ? 3 : fault.noise % 3];
  }
  static std::vector<State> states(const Adjacency& /*graph*/, Node /*i*/) {
    return {State{out2}, State{out1}, State{wait}, State{in}};
  }
  static std::string show(State state) {
    return state == in ? "IN" : state == wait ? "WAIT" : state == out1 ? "OUT1" : "OUT2";
  }
};

Algorithm chiu_mds_algorithm() {
  const Bound bound{"4n-2", [](double n, double) { return larger(4 * n - 2, 0.0); }};
  return algorithm_of<ChiuMdsRules>(
      {"chiu-mds", "Chiu, Chen and Tsai 2014", {Schedule::lockstep, Schedule::exclusive}, bound});
}

}  // namespace ella::detail
