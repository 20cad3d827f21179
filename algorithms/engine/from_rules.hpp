// From a rule set to an algorithm: its table of kernels, and its model for the checker.
#pragma once

#include <memory>
#include <type_traits>

#include "ella/algorithms/engine/distributed/rule_kernel.hpp"
#include "ella/algorithms/engine/distributed/rule_start.hpp"
#include "ella/algorithms/engine/dynamic/dynamic_tracked.hpp"
#include "ella/algorithms/engine/generic/direct.hpp"
#include "ella/algorithms/engine/generic/engine_rules.hpp"
#include "ella/algorithms/engine/generic/model_functions.hpp"
#include "ella/algorithms/engine/generic/stale.hpp"
#include "ella/algorithms/engine/generic/tracked.hpp"
#include "ella/algorithms/engine/model/algorithm.hpp"
#include "ella/algorithms/engine/model/misspellings.hpp"

namespace ella::detail {

/// A rule set's code, for `algorithm_from`. What the rules cannot have is null.
struct RuleEngines {
  using MakeSolver = std::unique_ptr<Solver> (*)(const Instance&, const SolverOptions&);
  using MakeDynamic = std::unique_ptr<DynamicSolver> (*)(const RepairContext&, const Network&, const SolverOptions&,
                                                         bool is_silent);

  MakeSolver direct = nullptr;
  MakeSolver stale = nullptr;
  MakeSolver tracked = nullptr;
  MakeDynamic dynamic = nullptr;
  std::unique_ptr<RuleKernelBase> (*ranks)(const RankContext&) = nullptr;
  bool start_reads_graph = false;
  ModelFunctions model{};
  bool points_at_neighbours = false;
};

Algorithm algorithm_from(const Claims& claims, ProblemMaker problem, const RuleTraits& rules,
                         const RuleEngines& engines);

template <class OwnRules>
Algorithm algorithm_of(const Claims& claims, ProblemMaker problem = OwnRules::problem) {
  refuse_misspellings<OwnRules>();
  using Rules = EngineRules<OwnRules>;
  static_assert(std::is_unsigned_v<typename Rules::State> && sizeof(typename Rules::State) <= 8,
                "a state is an unsigned number or a plain struct, of at most 64 bits");
  RuleEngines engines;
  engines.direct = construct<DirectSolver<Rules>>;
  if constexpr (!Rules::writes_others) engines.stale = construct<StaleSolver<Rules>>;
  if constexpr (Rules::has_status) engines.tracked = construct<TrackedSolver<Rules>>;
  if constexpr (Rules::has_status && !Rules::has_legitimate_states && !Rules::throws_dice) {
    engines.dynamic = [](const RepairContext& context, const Network& network, const SolverOptions& options,
                         bool is_silent) {
      return std::unique_ptr<DynamicSolver>(new DynamicTracked<Rules>(context, network, options, is_silent));
    };
  }
  if constexpr (!Rules::writes_others && Rules::counters <= Summary::most_counters &&
                sizeof(typename Rules::State) <= 4) {
    engines.ranks = [](const RankContext& context) {
      return std::unique_ptr<RuleKernelBase>(new RuleKernel<Rules>(context));
    };
    engines.start_reads_graph = !Rules::starts_without_graph && !has_usual_start<Rules>(0);
  }
  engines.model = model_functions_of<Rules>();
  engines.points_at_neighbours = std::is_base_of_v<NodeRules, Rules>;
  return algorithm_from(claims, problem, traits_of<Rules>(), engines);
}

}  // namespace ella::detail
