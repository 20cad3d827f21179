// Gupta and Kulkarni's fully lattice-linear dominating set (arXiv 2210.03055). Unlike `mds`, a node
// also waits its turn to enter.
#include "ella/algorithms/engine/from_rules.hpp"
#include "ella/algorithms/sdmds/rules.hpp"
#include "ella/baselines/catalogue.hpp"

namespace ella::detail {

struct LatticeLinearMdsRules : SdmdsRules<true, true, true> {
  template <class G>
  ELLA_INLINE static bool unsatisfied(const G& g, Node i) {
    return g.state(i) == in ? removable(g, i) : addable(g, i);
  }

  template <class G>
  ELLA_INLINE static Step step(const G& g, Node i) {
    const auto is_unsatisfied = [&](Node j) { return unsatisfied(g, j); };
    // A higher neighbour is the likeliest to be in the way, and the cheapest to find.
    const bool may_flip = unsatisfied(g, i) && !g.any_higher(i, is_unsatisfied) &&
                          !g.any_by_priority(i, [&](Node j) { return g.any_above(j, i, is_unsatisfied); });
    return may_flip ? become(i, g.state(i) ^ in) : stay();
  }
};

Algorithm lattice_linear_mds_algorithm() {
  const Bound bound{"n", [](double n, double) { return n; }};
  Algorithm algorithm = algorithm_of<LatticeLinearMdsRules>(
      {"lattice-linear-mds", "Gupta and Kulkarni 2022", every_rule_schedule(), bound, true});
  algorithm.yields_its_name = true;
  return algorithm;
}

}  // namespace ella::detail
