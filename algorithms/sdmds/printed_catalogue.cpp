#include "ella/algorithms/engine/from_rules.hpp"
#include "ella/algorithms/sdmds/catalogue.hpp"
#include "ella/algorithms/sdmds/rules.hpp"

namespace ella::detail {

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
