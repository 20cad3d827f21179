// Hedetniemi, Jacobs and Srimani (2003): a Grundy colouring under a central daemon.
#include "ella/algorithms/colouring/catalogue.hpp"
#include "ella/algorithms/colouring/colour_rules.hpp"
#include "ella/algorithms/engine/from_rules.hpp"
#include "ella/baselines/catalogue.hpp"

namespace ella::detail {

struct HedetniemiColouringRules : MexRules {
  template <class G>
  ELLA_INLINE static std::uint8_t status(const G& g, Node i) {
    return g.state(i) != mex(g, i);
  }

  template <class G>
  ELLA_INLINE static Step step(const G& g, Node i) {
    const State colour = mex(g, i);
    return colour == g.state(i) ? stay() : become(i, colour);
  }
};

// In the ordered kernel no two neighbours move at once, and every move takes the mex: these very rules.
Algorithm hedetniemi_colouring_algorithm() {
  const Bound bound{"n+2m", [](double n, double m) { return n + 2 * m; }};
  return algorithm_of<HedetniemiColouringRules>(
             {"hedetniemi-colouring", "Hedetniemi et al. 2003", {Schedule::exclusive}, bound})
      .tune(Schedule::exclusive, ordered_colouring_engines());
}

}  // namespace ella::detail
