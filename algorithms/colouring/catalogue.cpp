#include "ella/algorithms/colouring/catalogue.hpp"
#include "ella/algorithms/colouring/rules.hpp"
#include "ella/algorithms/colouring/stale_safe_rules.hpp"
#include "ella/algorithms/engine/from_rules.hpp"

namespace ella::detail {
namespace {

Bound colouring_bound() {
  return {"n+4m", [](double n, double m) { return n + 4 * m; }};
}

Algorithm colouring_algorithm() {
  return algorithm_of<ColouringRules<false>>({"colouring", "the paper's Algorithm 4, with ties broken among neighbours",
                                              every_rule_schedule(), colouring_bound(), true})
      .tune(Schedule::async, ordered_colouring_engines())
      .tune(Schedule::lockstep, {lockstep_colouring_engine(), lockstep_colouring_on_ranks()})
      .tune_for_ranks(ordered_colouring_on_ranks());
}

Algorithm colouring_global_algorithm() {
  return algorithm_of<ColouringRules<true>>(
      {"colouring-global",
       "Algorithm 4 as printed: one node of the whole graph lowers its colour at a time",
       {Schedule::async, Schedule::lockstep, Schedule::exclusive},
       colouring_bound(),
       true});
}

Algorithm colouring_tiebreak_algorithm() {
  Algorithm algorithm = algorithm_of<TiebreakColouringRules>(
      {"colouring-tiebreak", "safe under stale reads: of two neighbours in conflict only the lower moves",
       every_rule_schedule()});
  algorithm.has_long_runs = true;
  algorithm.yields_its_name = true;
  return algorithm;
}

}  // namespace

std::vector<Algorithm> colouring_algorithms() {
  return {colouring_algorithm(), colouring_tiebreak_algorithm(), colouring_global_algorithm()};
}

}  // namespace ella::detail
