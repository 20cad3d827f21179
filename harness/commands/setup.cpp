#include "ella/harness/commands/setup.hpp"

#include <fmt/format.h>

#include "ella/algorithms/engine/distributed/rank_solver.hpp"
#include "ella/inputs/base/error.hpp"

namespace ella::detail {
namespace {

Placement parse_placement(const PlacementArguments& arguments, const Communicator* communicator, bool needs_ranks) {
  Placement placement;
  placement.ranks = !arguments.ranks.empty() ? parse_ranks(arguments.ranks) : needs_ranks ? 1 : 0;
  if (!arguments.latency.empty()) placement.links.latency = parse_latency(arguments.latency);
  if (!arguments.bandwidth.empty()) placement.links.bandwidth = parse_bandwidth(arguments.bandwidth);
  placement.complete_links(placement.ranks > 0 && rank_plugin().is_simulator);
  if (communicator != nullptr) {
    require_launched_as(*communicator, arguments.ranks, !arguments.latency.empty() || !arguments.bandwidth.empty());
    placement.ranks = communicator->size();
    placement.links = communicator->links();
  }
  if (!arguments.superstep.empty()) placement.bulk.superstep = parse_superstep(arguments.superstep);
  if (!arguments.check_every.empty()) placement.bulk.check_every = parse_check_every(arguments.check_every);
  if (arguments.partition.empty()) return placement;
  if (placement.ranks == 0) throw InputError("--partition goes with --ranks");
  placement.partition = parse_partition(arguments.partition);
  return placement;
}

}  // namespace

std::string problems_with_services(const Registry& registry) {
  Names names;
  for (const ProblemDefinition& problem : registry.problems()) {
    if (problem.takes_services) names.push_back(problem.name);
  }
  return join(names, " or ");
}

Setup parse_setup(const SolveArguments& arguments, const Registry& registry, const Communicator* communicator) {
  const Algorithm& algorithm = registry.find(arguments.algorithm);
  const auto schedule = arguments.schedule.empty() ? std::nullopt : std::optional(parse_schedule(arguments.schedule));
  const auto kernel = arguments.kernel.empty() ? std::nullopt : std::optional(parse_kernel(arguments.kernel));
  const Placement placement =
      parse_placement(arguments.placement, communicator, Method::needs_ranks(algorithm, schedule));
  Setup setup{
      Method::choose(algorithm, schedule, kernel, arguments.force, placement.ranks > 0 ? Mode::ranks : Mode::process)};
  setup.placement = placement;
  if (setup.method.schedule != Schedule::bulk &&
      !(arguments.placement.superstep + arguments.placement.check_every).empty())
    throw InputError("--superstep and --check-every go with --schedule bulk");
  setup.method = setup.method.in_order(parse_order(arguments.order));
  setup.start = arguments.start.empty() ? StartSpec{StartSpec::Kind::clean, 0, ""} : StartSpec::parse(arguments.start);
  if (algorithm.needs_clean_start) {
    if (communicator == nullptr && setup.start.kind != StartSpec::Kind::clean &&
        setup.start.kind != StartSpec::Kind::empty)
      fmt::print(stderr, "{} needs a clean start, and ignores --start\n", algorithm.name);
    setup.start = {};
  }
  setup.start = start_for(algorithm.problem, setup.start);
  require_start_for_placement(setup);
  setup.parameters = ParameterChoice::parse(arguments.parameters, algorithm.all_parameters(), algorithm.name);
  setup.is_wide = parse_is_wide(arguments.shape);
  if (setup.is_wide && !setup.method.takes_shape())
    throw InputError(
        fmt::format("{} is {}, and has no shape to choose", algorithm.name, name_of(setup.method.schedule)));
  setup.finishes_in_lockstep = true;
  setup.ids = parse_ids(arguments.ids);
  setup.seed = arguments.parsed_seed();
  if (!arguments.services.empty()) {
    if (!algorithm.takes_services)
      throw InputError(algorithm.name + " takes no services; " + problems_with_services(registry) + " does");
    setup.services = ServicesSpec::parse(arguments.services, setup.seed);
  }
  if (setup.method.schedule == Schedule::stale) {
    setup.delay = arguments.delay.empty()
                      ? default_delay
                      : static_cast<std::uint32_t>(parse_in_range("--delay", arguments.delay, 0, max_delay));
  } else if (!arguments.delay.empty()) {
    throw InputError("--delay goes with --schedule stale");
  }
  if (!arguments.time_limit.empty()) setup.time_limit = parse_seconds("--time-limit", arguments.time_limit);
  if (!arguments.move_budget.empty()) setup.move_budget = parse_count("--move-budget", arguments.move_budget);
  return setup;
}

std::string describe_size(const ProblemDefinition& problem, std::uint64_t size) {
  const std::string& unit = problem.quality.unit;
  // A problem gives only the plural of its unit, and a user's own may be "vertices".
  const bool is_regular = is_among(unit, {"members", "colours", "distinct values", "pointers", "units"});
  if (size == 1 && !is_regular) return "size 1";
  return counted(size, singular_of(unit), unit);
}

}  // namespace ella::detail
