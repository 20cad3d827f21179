// ella solve and ella verify.
#include <fmt/format.h>

#include "ella/harness/backend.hpp"
#include "ella/harness/commands/commands.hpp"
#include "ella/harness/stopwatch.hpp"
#include "ella/harness/workload.hpp"
#include "ella/inputs/base/error.hpp"
#include "ella/inputs/states/solution_file.hpp"
#include "ella/results/table.hpp"

namespace ella::detail {
namespace {

std::string problems_with_services(const Registry& registry) {
  Names names;
  for (const ProblemDefinition& problem : registry.problems()) {
    if (problem.takes_services) names.push_back(problem.name);
  }
  return join(names, " or ");
}

Setup parse_setup(const SolveArguments& arguments, const Registry& registry) {
  const Algorithm& algorithm = registry.find(arguments.algorithm);
  Setup setup{Method::choose(
      algorithm, arguments.schedule.empty() ? std::nullopt : std::optional(parse_schedule(arguments.schedule)),
      arguments.kernel.empty() ? std::nullopt : std::optional(parse_kernel(arguments.kernel)), arguments.force)};
  setup.method = setup.method.in_order(parse_order(arguments.order));
  setup.start = arguments.start.empty() ? StartSpec{StartSpec::Kind::clean, 0, ""} : StartSpec::parse(arguments.start);
  if (algorithm.needs_clean_start) {
    if (setup.start.kind != StartSpec::Kind::clean && setup.start.kind != StartSpec::Kind::empty)
      fmt::print(stderr, "{} needs a clean start, and ignores --start\n", algorithm.name);
    setup.start = {};
  }
  setup.start = start_for(algorithm.problem, setup.start);
  setup.parameters = ParameterChoice::parse(arguments.parameters, algorithm.all_parameters(), algorithm.name);
  setup.is_wide = parse_is_wide(arguments.shape);
  if (setup.is_wide && !setup.method.takes_shape())
    throw InputError(
        fmt::format("{} is {}, and has no shape to choose", algorithm.name, name_of(setup.method.schedule)));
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
  return fmt::format("{} {}", size, problem.quality.unit);
}

}  // namespace

int solve_command(const SolveArguments& arguments, const Registry& registry) {
  const Setup setup = parse_setup(arguments, registry);
  const Method& method = setup.method;
  const BackendScope backend(arguments.parsed_threads());
  Workload workload(arguments.load(), arguments.graph);
  Trial trial(workload, setup);
  Measurement measured = trial.run();
  const Stopwatch watch;
  if (finish_in_lockstep(method, trial.prepared().instance, trial.solver(), setup.time_limit - measured.seconds,
                         measured.outcome)) {
    measured.seconds += watch.seconds();
    fmt::print(stderr, "the run was over its move budget, and was finished in lockstep\n");
  }
  trial.verify(measured);

  const LabelledGraph& source = workload.source();
  const Outcome& outcome = measured.outcome;
  const std::string traffic =
      setup.is_wide || Shape::native().wide
          ? fmt::format("{} launches, {} fences, ", measured.traffic.launches, measured.traffic.fences)
          : "";
  fmt::print(stderr, "{} ({}, {}) on {} nodes and {} edges: {}{}, {}, {} moves{}, {} rounds, {}{}\n",
             method.algorithm->name, name_of(method.schedule), name_of(method.kernel), source.graph.nodes(),
             source.graph.edges(), name_of(outcome.status), outcome.status == Status::ok ? " and verified" : "",
             describe_size(method.algorithm->problem, measured.solution_size), outcome.moves,
             method.counts_every_move() ? "" : " or more", outcome.rounds, traffic, format_seconds(measured.seconds));
  const std::vector<Node> file_ids = old_ids(trial.prepared().new_ids);
  if (measured.violation) {
    const auto label = [&](Node i) { return source.labels[file_ids.empty() ? i : file_ids[i]]; };
    fmt::print(stderr, "{}\n", measured.violation->describe(source.graph.nodes(), label));
  }
  if (outcome.status != Status::ok) return exit_finding;
  const ValueKind kind = setup.problem().kind;
  write_solution(arguments.output, source.labels, relabel(trial.solver().values(), kind, file_ids), kind);
  return exit_ok;
}

int verify_command(const VerifyArguments& arguments, const Registry& registry) {
  const ProblemDefinition& problem = registry.find_problem(arguments.problem);
  if (!arguments.services.empty() && (!problem.takes_services || keyword(arguments.problem) == problem.plain_name))
    throw InputError("--services goes with --problem " + problems_with_services(registry));
  const ParameterChoice parameters = ParameterChoice::parse(arguments.parameters, problem.parameters, problem.name);
  const ServicesSpec spec =
      arguments.services.empty() ? ServicesSpec() : ServicesSpec::parse(arguments.services, arguments.parsed_seed());
  const BackendScope backend(arguments.parsed_threads());
  const LabelledGraph source = arguments.load();
  warn_of_dropped_loops(source, problem);
  const Services services = spec.load(source.labels);
  const Network network =
      network_of(source.graph, services,
                 parameters.values(problem.parameters, source.graph.adjacency(), source.labels, arguments.graph));
  require_domain(problem, network, arguments.graph);
  ByteSource file(arguments.solution);
  const std::vector<Value> values = read_solution(file, source.labels, problem.kind);
  if (const Finding violation = find_violation(problem, network, values.data())) {
    fmt::print("invalid: {}\n", violation->describe(network.nodes, [&](Node i) { return source.labels[i]; }));
    return exit_finding;
  }
  fmt::print("ok: a solution of {} with {}\n", keyword(arguments.problem),
             describe_size(problem, solution_size(problem, network, values.data())));
  return exit_ok;
}

}  // namespace ella::detail
