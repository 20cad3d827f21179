#include "ella/algorithms/sdmds/catalogue.hpp"
#include "ella/algorithms/engine/from_rules.hpp"
#include "ella/algorithms/sdmds/async.hpp"
#include "ella/algorithms/sdmds/lockstep.hpp"
#include "ella/algorithms/sdmds/rules.hpp"

namespace ella::detail {
namespace {

Algorithm with_domination_kernels(Algorithm algorithm) {
  return algorithm.tune(Schedule::async, {{"ordered-sdmds", construct<OrderedDomination>, false}})
      .tune(Schedule::async, dynamic_domination_engines())
      .tune(Schedule::lockstep, {{"lockstep-sdmds", construct<LockstepDomination>}, lockstep_domination_on_ranks()})
      .tune_for_ranks(ordered_domination_on_ranks());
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

}  // namespace

std::vector<Algorithm> sdmds_algorithms() {
  return {sdmds_algorithm(), mds_algorithm(), sdmds_reserve_algorithm(), mds_reserve_algorithm(),
          sdmds_printed_algorithm()};
}

}  // namespace ella::detail
