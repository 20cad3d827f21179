#include "ella/algorithms/mis/catalogue.hpp"
#include "ella/algorithms/engine/from_rules.hpp"
#include "ella/algorithms/mis/rules.hpp"

namespace ella::detail {
namespace {

Algorithm mis_algorithm() {
  return algorithm_of<MisRules<false>>(
             {"mis", "the paper's Algorithm 3", every_rule_schedule(), twice_the_nodes(), true})
      .tune(Schedule::async, ordered_mis_engines())
      .tune(Schedule::lockstep, {lockstep_mis_engine(false)})
      .tune_for_ranks(ordered_mis_on_ranks());
}

Algorithm mis_tiebreak_algorithm() {
  return algorithm_of<MisRules<true>>({"mis-tiebreak", "mis, but of two adjacent IN nodes only the lower leaves",
                                       every_rule_schedule(), twice_the_nodes(), true})
      .tune(Schedule::async, ordered_mis_engines())
      .tune(Schedule::lockstep, {lockstep_mis_engine(true)})
      .tune_for_ranks(ordered_mis_on_ranks());
}

}  // namespace

std::vector<Algorithm> mis_algorithms() {
  return {mis_algorithm(), mis_tiebreak_algorithm(), mirrored(mis_algorithm()), mirrored(mis_tiebreak_algorithm())};
}

}  // namespace ella::detail
