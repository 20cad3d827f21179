// ella solve and ella verify.
#include <fmt/format.h>

#include "ella/algorithms/engine/backend/runtime.hpp"
#include "ella/harness/commands/builds.hpp"
#include "ella/harness/commands/commands.hpp"
#include "ella/harness/commands/launch.hpp"
#include "ella/harness/commands/setup.hpp"
#include "ella/harness/measure/together.hpp"
#include "ella/harness/measure/trial.hpp"
#include "ella/inputs/base/error.hpp"
#include "ella/inputs/states/solution_file.hpp"
#include "ella/results/table.hpp"

namespace ella::detail {
namespace {

void print_outcome(const Setup& setup, const Workload& workload, const Measurement& measured) {
  const Method& method = setup.method;
  const Outcome& outcome = measured.outcome;
  std::string traffic;
  if (method.is_on_ranks()) {
    traffic = fmt::format("{} {}ranks, {} messages, {} bytes, ", setup.placement.ranks,
                          setup.placement.is_simulated() ? "simulated " : "", measured.messages, measured.bytes);
  } else if (shape_of(setup).wide) {
    traffic = fmt::format("{} launches, {} fences, ", measured.traffic.launches, measured.traffic.fences);
  }
  fmt::print(stderr, "{} ({}, {}) on {} nodes and {} edges: {}{}, {}, {} moves{}, {} rounds, {}{}\n",
             method.algorithm->name, name_of(method.schedule), name_of(method.kernel), workload.nodes(),
             workload.edges(), name_of(outcome.status), outcome.status == Status::ok ? " and verified" : "",
             describe_size(method.algorithm->problem, measured.solution_size), outcome.moves,
             method.engine().counts_every_move ? "" : " or more", outcome.rounds, traffic,
             format_seconds(measured.seconds));
  const auto label = [&](Node i) { return workload.labels()[i]; };
  if (measured.violation) fmt::print(stderr, "{}\n", measured.violation->describe(workload.nodes(), label));
}

// In one process if `ranks` is null.
int solve_and_write(const SolveArguments& arguments, const Setup& setup, Communicator* ranks) {
  std::optional<BackendScope> backend;
  std::optional<GraphSource> source;
  agree(ranks, [&] {
    source = arguments.source(ranks != nullptr ? static_cast<std::uint64_t>(ranks->size()) : 1);
    backend.emplace(ranks != nullptr && arguments.threads.empty() ? threads_for_a_rank(*ranks)
                                                                  : arguments.parsed_threads());
  });
  int status = exit_finding;
  together(ranks, [&] {
    Workload workload(*source, arguments.graph, ranks);
    const Method& method = setup.method;
    const ToolRegion region(
        fmt::format("{}/{}/{}", method.algorithm->name, name_of(method.schedule), name_of(method.kernel)));
    Trial trial(workload, setup);
    Measurement measured = trial.run();
    trial.verify(measured, true);
    workload.on_root([&] { print_outcome(setup, workload, measured); });
    if (measured.outcome.status != Status::ok) return;
    const std::vector<Value> values = trial.take_solution();
    workload.on_root([&] { write_solution(arguments.output, workload.labels(), values, setup.problem().kind); });
    status = exit_ok;
  });
  return status;
}

}  // namespace

int solve_command(const SolveArguments& arguments, const Registry& registry, const Invocation& invocation) {
  Setup setup{};
  Communicator* ranks = invocation.communicator;
  agree(ranks, [&] { setup = parse_setup(arguments, registry, ranks); });
  if (ranks != nullptr || !setup.method.is_on_ranks()) return solve_and_write(arguments, setup, ranks);
  const std::string binary = own_binary();
  if (runs_without_mpi(binary, setup.placement))
    return solve_and_write(arguments, setup, make_solo_communicator().get());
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
