#include "ella/algorithms/sdmds/catalogue.hpp"
#include "ella/algorithms/engine/from_rules.hpp"
#include "ella/algorithms/sdmds/async.hpp"
#include "ella/algorithms/sdmds/lockstep.hpp"
#include "ella/algorithms/sdmds/rules.hpp"
#include "ella/algorithms/sdmds/stale_safe_rules.hpp"

namespace ella::detail {
namespace {

Algorithm with_domination_kernels(Algorithm algorithm) {
  algorithm.ranks.tuned[Schedule::lockstep] = lockstep_domination_on_ranks();
  return algorithm.tune(Schedule::async, {"ordered-sdmds", construct<OrderedDomination>, false, domination_upkeep})
      .tune(Schedule::lockstep, {"lockstep-sdmds", construct<LockstepDomination>});
}

Algorithm mds_algorithm() {
  return with_domination_kernels(algorithm_of<SdmdsRules<true, true, true>>(
      {"mds", "sdmds without services: a minimal dominating set", every_rule_schedule(), twice_the_nodes(), true}));
}

Algorithm sdmds_algorithm() {
  Algorithm algorithm = algorithm_of<SdmdsRules<true, true>>(
      {"sdmds", "the paper's Algorithm 1, corrected", every_rule_schedule(), twice_the_nodes(), true});
  algorithm.takes_services = true;
  return with_domination_kernels(algorithm);
}

Algorithm sdmds_printed_algorithm() {
  Algorithm algorithm =
      algorithm_of<SdmdsRules<false, false>>({"sdmds-printed",
                                              "Algorithm 1 as printed: it stops at sets that are not minimal",
                                              {Schedule::async, Schedule::lockstep},
                                              twice_the_nodes(),
                                              true});
  algorithm.takes_services = true;
  algorithm.is_faulty = true;
  return algorithm;
}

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

std::vector<Algorithm> sdmds_algorithms() {
  return {
      sdmds_algorithm(), mds_algorithm(),
      reserve_algorithm<false>("sdmds-reserve", "safe under stale reads: a member that is not needed stays in reserve"),
      reserve_algorithm<true>("mds-reserve", "sdmds-reserve without services"), sdmds_printed_algorithm()};
}

}  // namespace ella::detail
