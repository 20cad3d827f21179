#include "ella/algorithms/engine/from_rules.hpp"
#include "ella/algorithms/engine/generic/daemon_solver.hpp"
#include "ella/inputs/base/text/words.hpp"

namespace ella::detail {

namespace {

std::shared_ptr<const RuleModel> model_from(const RuleTraits& rules, const ModelFunctions& functions) {
  auto model = std::make_shared<RuleModel>();
  model->probe_step = functions.step;
  model->without_neighbour = functions.without_neighbour;
  model->states = functions.states;
  model->at_rest = functions.at_rest;
  model->value = [codec = rules.codec](RuleModel::State state) { return codec.value(state); };
  model->show = functions.show;
  model->writes_others = rules.writes_others;
  model->may_rest = rules.may_rest;
  model->throws_dice = rules.throws_dice;
  model->state_bytes = rules.codec.state_bytes;
  model->rest_radius = rules.rest_radius;
  model->is_legitimate = functions.is_legitimate;
  model->probe_status = functions.status;
  model->notices = functions.notices;
  model->counts_unseen = functions.counts_unseen;
  return model;
}

RankStates rank_states_from(const StateCodec& codec, bool start_reads_graph) {
  const auto of_start = [codec](const Network& network, const Start& start) {
    std::vector<std::uint8_t> at_rest(start.values.size() * codec.state_bytes);
    codec.put_at_rest(network, start.values.data(), 0, static_cast<Node>(start.values.size()), at_rest.data());
    Words states = codec.widened(at_rest);
    for (const Fault& fault : start.faults)
      states[fault.node] = static_cast<std::uint32_t>(codec.scrambled(network, fault));
    return states;
  };
  return {of_start, start_reads_graph, [codec](std::uint32_t state) { return codec.value(state); }};
}

KernelTable kernels_from(const std::string& name, const RuleEngines& engines, const RuleTraits& rules, bool is_silent) {
  const bool has_legitimate_states = rules.legitimacy != nullptr;
  constexpr Offset passes_of_a_tracked_run = 4;
  KernelTable table;
  const auto add = [&](Schedule schedule, Kernel kernel, Engine engine) {
    engine.name = name_of(kernel) + engine.name + "-" + name_of(schedule) + ":" + name;
    table.add(schedule, kernel, std::move(engine));
  };
  const auto make_dynamic = [make = engines.dynamic, is_silent](const RepairContext& context, const Network& network,
                                                                const SolverOptions& options) {
    return make(context, network, options, is_silent);
  };
  const auto make_on_ranks = [make = engines.ranks](const RankContext& context) {
    return drive_rules(context, make(context));
  };
  for (const Schedule schedule : {Schedule::async, Schedule::lockstep, Schedule::exclusive}) {
    add(schedule, Kernel::direct, {"", engines.direct});
    if (engines.tracked != nullptr) add(schedule, Kernel::tracked, {"", engines.tracked});
    if (engines.dynamic != nullptr)
      add(schedule, Kernel::tracked, {"-keeper", make_dynamic, true, passes_of_a_tracked_run});
  }
  const auto make_daemon = [model = model_from(rules, engines.model), codec = rules.codec](
                               const Instance& instance, const SolverOptions& options) {
    return make_daemon_solver(model, codec, instance, options);
  };
  for (const Schedule schedule : {Schedule::central, Schedule::distributed}) {
    // The two kernels are one code here.
    const Engine daemon{"daemon-" + name_of(schedule) + ":" + name, make_daemon};
    table.add(schedule, Kernel::direct, daemon);
    if (engines.tracked != nullptr) table.add(schedule, Kernel::tracked, daemon);
  }
  if (engines.stale != nullptr) add(Schedule::stale, Kernel::direct, {"", engines.stale});
  for (const Schedule schedule : {Schedule::async, Schedule::lockstep, Schedule::exclusive, Schedule::bulk}) {
    const bool has_rounds = schedule == Schedule::lockstep || schedule == Schedule::exclusive;
    if (engines.ranks == nullptr || (has_legitimate_states && !has_rounds)) continue;
    add(schedule, Kernel::direct, {"-ranks", make_on_ranks});
    if (engines.tracked != nullptr) add(schedule, Kernel::tracked, {"-ranks", make_on_ranks});
  }
  return table;
}

}  // namespace

Algorithm algorithm_from(const Claims& claims, ProblemMaker problem, const RuleTraits& rules,
                         const RuleEngines& engines) {
  Algorithm algorithm = algorithm_for(problem, claims);
  algorithm.is_silent = claims.is_silent && rules.legitimacy == nullptr;
  algorithm.kernels = kernels_from(keyword(claims.name), engines, rules, algorithm.is_silent);
  algorithm.model = model_from(rules, engines.model);
  algorithm.rank_states = rank_states_from(rules.codec, engines.start_reads_graph);
  algorithm.points_at_neighbours = engines.points_at_neighbours;
  return algorithm;
}

}  // namespace ella::detail
