// Gupta and Kulkarni's fully lattice-linear colouring (arXiv 2210.03055): take the mex, unless a higher neighbour wants
// its own.
#include "ella/algorithms/colouring/colour_rules.hpp"
#include "ella/algorithms/engine/from_rules.hpp"
#include "ella/baselines/catalogue.hpp"

namespace ella::detail {

struct LatticeLinearColouringRules : MexRules {
  /// Whether it is unsatisfied. The mex is at most one more than the degree.
  template <class G>
  ELLA_INLINE static std::uint8_t status(const G& g, Node i) {
    return g.state(i) > g.neighbours(i).size() + 1 || g.state(i) != mex(g, i);
  }

  template <class G>
  ELLA_INLINE static Step step(const G& g, Node i) {
    const bool may_move = g.status(i) != 0 && !g.any_higher(i, [&](Node j) { return g.status(j) != 0; });
    return may_move ? become(i, mex(g, i)) : stay();
  }
};

Algorithm lattice_linear_colouring_algorithm() {
  const Bound bound{"n+2m", [](double n, double m) { return n + 2 * m; }};
  Algorithm algorithm = algorithm_of<LatticeLinearColouringRules>(
      {"lattice-linear-colouring", "Gupta and Kulkarni 2022", every_rule_schedule(), bound, true});
  algorithm.yields_its_name = true;
  return algorithm;
}

}  // namespace ella::detail
