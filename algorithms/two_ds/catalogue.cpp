#include "ella/algorithms/two_ds/catalogue.hpp"
#include "ella/algorithms/engine/from_rules.hpp"
#include "ella/algorithms/two_ds/rules.hpp"

namespace ella::detail {
namespace {

Algorithm two_ds_algorithm() {
  return algorithm_of<TwoDsRules<true, 2, 6>>({"2ds",
                                               "the paper's Algorithm 5, corrected",
                                               {Schedule::async, Schedule::lockstep, Schedule::exclusive},
                                               thrice_the_nodes(),
                                               true})
      .tune(Schedule::async, {{"async-2ds", construct_async_two_ds, false}, dynamic_two_ds_engine()})
      .tune(Schedule::lockstep, {{"lockstep-2ds", construct_lockstep_two_ds}});
}

}  // namespace

std::vector<Algorithm> two_ds_algorithms() { return {two_ds_algorithm(), two_ds_printed_algorithm()}; }

}  // namespace ella::detail
