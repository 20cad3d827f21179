// Turau (2007): a maximal independent set under a distributed daemon. A node waits before it enters.
#include "ella/algorithms/rule_set.hpp"
#include "ella/baselines/catalogue.hpp"

namespace ella::detail {

struct TurauMisRules : SetRules {
  static constexpr Problem problem = Problem::mis;
  static constexpr bool has_status = true;
  static constexpr State wait = 2;

  ELLA_INLINE static bool is_counted(State state) { return state == in; }

  template <class G>
  ELLA_INLINE static bool has_lower(const G& g, Node i, State wanted) {
    for (const Node j : g.neighbours(i)) {
      if (j > i || g.state(j) == wanted) return j < i;
    }
    return false;
  }

  template <class G>
  ELLA_INLINE static Step step(const G& g, Node i) {
    const State state = g.state(i);
    if (state == in) return has_lower(g, i, in) ? become(i, out) : stay();
    if (has_in_neighbour(g, i)) return state == wait ? become(i, out) : stay();
    if (state == out) return become(i, wait);
    return has_lower(g, i, wait) ? stay() : become(i, in);
  }

  template <class G>
  ELLA_INLINE static std::uint8_t status(const G& g, Node i) {
    return g.state(i) == wait || (g.state(i) == in) == has_in_neighbour(g, i);
  }

  static State scrambled(const Adjacency& /*graph*/, const Fault& fault) {
    return static_cast<State>(fault.value != 0 ? 1 : fault.noise % 2 * wait);
  }
  static std::vector<State> states(const Adjacency& /*graph*/, Node /*i*/) {
    return {State{out}, State{in}, State{wait}};
  }
  static std::string show(State state) { return state == wait ? "WAIT" : SetRules::show(state); }
};

Algorithm turau_mis_algorithm() {
  const Bound bound{"max(3n-5,2n)", [](double n, double) { return larger(3 * n - 5, 2 * n); }};
  return algorithm_of<TurauMisRules>({"turau-mis", "Turau 2007", {Schedule::lockstep, Schedule::exclusive}, bound});
}

}  // namespace ella::detail
