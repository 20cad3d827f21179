#include "ella/algorithms/engine/from_rules.hpp"
#include "ella/algorithms/sdmds/catalogue.hpp"
#include "ella/algorithms/sdmds/stale_safe_rules.hpp"

namespace ella::detail {

namespace {

// In lockstep all that enter do so in the first round, and each later one settles the highest node that is left.
template <bool IsPlain>
Algorithm reserve_algorithm(const char* name, const char* summary) {
  const Bound bound{"n+1 rounds", [](double n, double) { return n + 1; }, true};
  Algorithm algorithm = algorithm_of<ReserveRules<IsPlain>>({name, summary, every_rule_schedule(), bound});
  algorithm.takes_services = !IsPlain;
  algorithm.yields_its_name = true;
  return algorithm;
}

}  // namespace

Algorithm sdmds_reserve_algorithm() {
  return reserve_algorithm<false>("sdmds-reserve",
                                  "safe under stale reads: a member that is not needed stays in reserve");
}

Algorithm mds_reserve_algorithm() { return reserve_algorithm<true>("mds-reserve", "sdmds-reserve without services"); }

}  // namespace ella::detail
