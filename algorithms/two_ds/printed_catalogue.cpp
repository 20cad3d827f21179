#include "ella/algorithms/engine/from_rules.hpp"
#include "ella/algorithms/two_ds/catalogue.hpp"
#include "ella/algorithms/two_ds/rules.hpp"

namespace ella::detail {

Algorithm two_ds_printed_algorithm() {
  Algorithm algorithm = algorithm_of<TwoDsRules<false, 2, 4>>({"2ds-printed",
                                                               "Algorithm 5 as printed: it swaps for ever",
                                                               {Schedule::async, Schedule::lockstep},
                                                               thrice_the_nodes(),
                                                               true});
  algorithm.is_faulty = true;
  return algorithm;
}

}  // namespace ella::detail
