// Hedetniemi, Hedetniemi, Jacobs and Srimani (2003): a minimal dominating set under a central daemon.
#include "ella/algorithms/engine/from_rules.hpp"
#include "ella/baselines/catalogue.hpp"
#include "ella/baselines/pointer_rules.hpp"

namespace ella::detail {

struct HedetniemiMdsRules : PointerRules<2> {
  template <class G>
  ELLA_INLINE static Step step(const G& g, Node i) {
    const State state = g.state(i);
    if (mode(state) == out && g.count(members, i, 1) == 0) return become(i, pointer(state) | in);
    return leave_or_point(g, i);
  }
};

Algorithm hedetniemi_mds_algorithm() {
  const Bound bound{"(2n+1)n", [](double n, double) { return (2 * n + 1) * n; }};
  return algorithm_of<HedetniemiMdsRules>({"hedetniemi-mds", "Hedetniemi et al. 2003", {Schedule::exclusive}, bound});
}

}  // namespace ella::detail
