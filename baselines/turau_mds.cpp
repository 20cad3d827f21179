// Turau (2007): a minimal dominating set under a distributed daemon.
#include "ella/algorithms/engine/from_rules.hpp"
#include "ella/baselines/catalogue.hpp"
#include "ella/baselines/pointer_rules.hpp"

namespace ella::detail {

struct TurauMdsRules : PointerRules<3> {
  static constexpr bool favours_high_ids = false;

  template <class G>
  ELLA_INLINE static Step step(const G& g, Node i) {
    const State state = g.state(i);
    if (mode(state) == in) return leave_or_point(g, i);
    if (g.count(members, i, 1) > 0) return mode(state) == wait ? become(i, pointer(state) | out) : leave_or_point(g, i);
    if (mode(state) == out) return become(i, pointer(state) | wait);
    return g.any_lower(i, [&](Node j) { return mode(g.state(j)) == wait; }) ? stay() : become(i, in);
  }
};

Algorithm turau_mds_algorithm() {
  const Bound bound{"9n", [](double n, double) { return 9 * n; }};
  return algorithm_of<TurauMdsRules>({"turau-mds", "Turau 2007", {Schedule::lockstep, Schedule::exclusive}, bound});
}

}  // namespace ella::detail
