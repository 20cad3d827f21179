#include "ella/algorithms/catalogue.hpp"
#include "ella/algorithms/rule_set.hpp"
#include "ella/algorithms/sdmds/lockstep.hpp"
#include "ella/algorithms/sdmds/ordered.hpp"
#include "ella/algorithms/sdmds/rules.hpp"

namespace ella::detail {

Algorithm mds_algorithm() {
  return algorithm_of<SdmdsRules<true, true>>({"mds", "sdmds without services: a minimal dominating set",
                                               every_rule_schedule(), twice_the_nodes(), true})
      .tune(Schedule::async, construct<OrderedDomination>)
      .tune(Schedule::lockstep, construct<LockstepDomination>);
}

Algorithm sdmds_algorithm() {
  Algorithm algorithm = mds_algorithm();
  algorithm.name = "sdmds";
  algorithm.summary = "the paper's Algorithm 1, corrected";
  algorithm.takes_services = true;
  return algorithm;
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

}  // namespace ella::detail
