// ella solve and ella verify.
#include <fmt/format.h>

#include "ella/algorithms/engine/backend/runtime.hpp"
#include "ella/harness/commands/commands.hpp"
#include "ella/harness/commands/launch.hpp"
#include "ella/harness/commands/setup.hpp"
#include "ella/harness/measure/rank_run.hpp"
#include "ella/harness/suite/rank_bench.hpp"
#include "ella/inputs/base/error.hpp"
#include "ella/inputs/states/solution_file.hpp"
#include "ella/results/table.hpp"

namespace ella::detail {
namespace {

void print_outcome(const Setup& setup, const GraphFacts& graph, const Measurement& measured) {
  const Method& method = setup.method;
  const Outcome& outcome = measured.outcome;
  std::string traffic;
  if (method.is_on_ranks) {
    traffic = fmt::format("{} {}ranks, {} messages, {} bytes, ", setup.placement.ranks,
                          setup.placement.is_simulated() ? "simulated " : "", measured.messages, measured.bytes);
  } else if (shape_of(setup).wide) {
    traffic = fmt::format("{} launches, {} fences, ", measured.traffic.launches, measured.traffic.fences);
  }
  fmt::print(stderr, "{} ({}, {}) on {} nodes and {} edges: {}{}, {}, {} moves{}, {} rounds, {}{}\n",
             method.algorithm->name, name_of(method.schedule), name_of(method.kernel), graph.nodes, graph.edges,
             name_of(outcome.status), outcome.status == Status::ok ? " and verified" : "",
             describe_size(method.algorithm->problem, measured.solution_size), outcome.moves,
             method.counts_every_move() ? "" : " or more", outcome.rounds, traffic, format_seconds(measured.seconds));
}

int solve_here(const SolveArguments& arguments, const Setup& setup) {
  const BackendScope backend(arguments.parsed_threads());
  Workload workload(arguments.load(), arguments.graph);
  Trial trial(workload, setup);
  Measurement measured = trial.run();
  trial.verify(measured);

  const LabelledGraph& source = workload.source();
  print_outcome(setup, {source.family, source.graph.nodes(), source.graph.edges(), 0, ""}, measured);
  const std::vector<Node> file_ids = old_ids(trial.prepared().new_ids);
  if (measured.violation) {
    const auto label = [&](Node i) { return source.labels[file_ids.empty() ? i : file_ids[i]]; };
    fmt::print(stderr, "{}\n", measured.violation->describe(source.graph.nodes(), label));
  }
  if (measured.outcome.status != Status::ok) return exit_finding;
  const ValueKind kind = setup.problem().kind;
  write_solution(arguments.output, source.labels, relabel(trial.values(), kind, file_ids), kind);
  return exit_ok;
}

int solve_on_ranks(const SolveArguments& arguments, const Setup& setup, Communicator& communicator) {
  std::optional<BackendScope> backend;
  std::optional<GraphSource> source;
  communicator.agree([&] {
    source = arguments.source(static_cast<std::uint64_t>(communicator.size()));
    backend.emplace(arguments.threads.empty() ? threads_for_a_rank(communicator) : arguments.parsed_threads());
  });
  int status = exit_finding;
  together(communicator, [&] {
    RankWorkload workload(communicator, *source);
    const Slab& slab = workload.slab();
    if (slab.loaded() != nullptr) warn_of_dropped_loops(*slab.loaded(), setup.problem());
    RankTrial trial(workload, setup);
    Measurement measured = trial.run();
    trial.verify(measured, true);
    communicator.on_root([&] {
      print_outcome(setup, slab.facts(), measured);
      const auto label = [&](Node i) { return slab.labels()[i]; };
      if (measured.violation) fmt::print(stderr, "{}\n", measured.violation->describe(slab.facts().nodes, label));
    });
    if (measured.outcome.status != Status::ok) return;
    trial.release();
    const std::vector<Value> values = trial.collect_solution();
    communicator.on_root([&] { write_solution(arguments.output, slab.labels(), values, setup.problem().kind); });
    status = exit_ok;
  });
  return status;
}

}  // namespace

int solve_command(const SolveArguments& arguments, const Registry& registry, const Invocation& invocation) {
  Setup setup{};
  if (Communicator* communicator = invocation.communicator) {
    communicator->agree([&] { setup = parse_setup(arguments, registry, communicator); });
    return solve_on_ranks(arguments, setup, *communicator);
  }
  setup = parse_setup(arguments, registry);
  if (!setup.method.is_on_ranks) return solve_here(arguments, setup);
  const std::string binary = built_backends()[0].second;
  if (runs_without_mpi(binary, setup.placement)) return solve_on_ranks(arguments, setup, *make_solo_communicator());
  const int status = launch_ranks(binary, setup.placement, invocation.words);
  if (status > exit_bad_input) throw InputError(fmt::format("the ranks ended with status {}", status));
  return status;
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
