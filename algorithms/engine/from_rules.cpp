#include "ella/algorithms/engine/from_rules.hpp"

namespace ella::detail {

namespace {

std::shared_ptr<const RuleModel> model_from(const RuleTraits& rules, const ModelFunctions& functions) {
  auto model = std::make_shared<RuleModel>();
  model->step = functions.step;
  model->states = functions.states;
  model->at_rest = functions.at_rest;
  model->value = [codec = rules.codec](RuleModel::State state) { return codec.value(state); };
  model->show = functions.show;
  model->writes_others = rules.writes_others;
  model->rest_radius = rules.rest_radius;
  model->is_legitimate = functions.is_legitimate;
  model->status = functions.status;
  model->notices = functions.notices;
  model->counts_unseen = functions.counts_unseen;
  return model;
}

}  // namespace

Algorithm algorithm_from(const Claims& claims, ProblemMaker problem, const RuleTraits& rules,
                         const RuleEngines& engines) {
  Algorithm algorithm = algorithm_for(problem, claims);
  algorithm.is_silent = claims.is_silent && rules.legitimacy == nullptr;
  algorithm.direct = [direct = engines.direct, stale = engines.stale](const Instance& instance,
                                                                      const SolverOptions& options) {
    return (options.schedule == Schedule::stale && stale != nullptr ? stale : direct)(instance, options);
  };
  algorithm.tracked = engines.tracked;
  if (const auto make = engines.dynamic) {
    algorithm.dynamic = [make, is_silent = algorithm.is_silent](const RepairContext& context, const Network& network,
                                                                const SolverOptions& options) {
      return make(context, network, options, is_silent);
    };
  }
  algorithm.model = model_from(rules, engines.model);
  if (engines.ranks != nullptr) algorithm.ranks = engines.ranks();
  algorithm.points_at_neighbours = engines.points_at_neighbours;
  return algorithm;
}

}  // namespace ella::detail
