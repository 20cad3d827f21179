// ella solve and ella verify.
#include <fmt/format.h>

#include "ella/harness/backend.hpp"
#include "ella/harness/commands/commands.hpp"
#include "ella/harness/commands/setup.hpp"
#include "ella/harness/trial.hpp"
#include "ella/inputs/base/error.hpp"
#include "ella/inputs/states/solution_file.hpp"
#include "ella/results/table.hpp"

namespace ella::detail {

int solve_command(const SolveArguments& arguments, const Registry& registry) {
  const Setup setup = parse_setup(arguments, registry);
  const Method& method = setup.method;
  const BackendScope backend(arguments.parsed_threads());
  Workload workload(arguments.load(), arguments.graph);
  Trial trial(workload, setup);
  Measurement measured = trial.run();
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
  write_solution(arguments.output, source.labels, relabel(trial.values(), kind, file_ids), kind);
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
