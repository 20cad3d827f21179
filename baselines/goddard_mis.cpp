// Goddard, Hedetniemi, Jacobs, Srimani and Xu (2008): be IN exactly when no higher neighbour is. There is one final
// state, so other maximal independent sets are not left alone.
#include "ella/algorithms/engine/from_rules.hpp"
#include "ella/baselines/catalogue.hpp"

namespace ella::detail {

struct GoddardMisRules : SetRules {
  static constexpr auto problem = mis_problem;
  static constexpr bool has_status = true;
  static constexpr int rest_radius = 1;

  ELLA_INLINE static bool counts(int /*counter*/, State state, Node from, Node to) { return from > to && state == in; }

  template <class G>
  ELLA_INLINE static std::uint8_t status(const G& g, Node i) {
    return (g.state(i) == in) == (g.count(0, i, 1) > 0);
  }

  template <class G>
  ELLA_INLINE static Step step(const G& g, Node i) {
    return g.status(i) != 0 ? become(i, g.state(i) ^ in) : stay();
  }
};

Algorithm goddard_mis_algorithm() {
  const Bound bound{"n rounds", [](double n, double) { return n; }, true};
  return algorithm_of<GoddardMisRules>(
      {"goddard-mis", "Goddard et al. 2008", {Schedule::lockstep, Schedule::exclusive}, bound, false, false});
}

}  // namespace ella::detail
