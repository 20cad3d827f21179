// Hedetniemi, Hedetniemi, Jacobs and Srimani (2003): a maximal independent set under a central daemon.
#include "ella/algorithms/engine/from_rules.hpp"
#include "ella/algorithms/mis/catalogue.hpp"
#include "ella/baselines/catalogue.hpp"

namespace ella::detail {

struct HedetniemiMisRules : SetRules {
  static constexpr auto problem = mis_problem;
  static constexpr bool has_status = true;
  static constexpr int rest_radius = 1;

  template <class G>
  ELLA_INLINE static std::uint8_t status(const G& g, Node i) {
    return (g.state(i) == in) == has_in_neighbour(g, i);
  }

  template <class G>
  ELLA_INLINE static Step step(const G& g, Node i) {
    if (g.state(i) == out && !has_in_neighbour(g, i)) return become(i, in);
    if (g.state(i) == in && has_in_neighbour(g, i)) return become(i, out);
    return stay();
  }
};

// The ordered kernel's moves are those of a central daemon that goes by priority, so these rules may have it too.
Algorithm hedetniemi_mis_algorithm() {
  return algorithm_of<HedetniemiMisRules>(
             {"hedetniemi-mis", "Hedetniemi et al. 2003", {Schedule::exclusive}, twice_the_nodes()})
      .tune(Schedule::exclusive, ordered_mis_engines());
}

}  // namespace ella::detail
