// ella solve and ella verify.
#include <fmt/format.h>

#include "ella/algorithms/engine/backend/runtime.hpp"
#include "ella/harness/commands/builds.hpp"
#include "ella/harness/commands/commands.hpp"
#include "ella/harness/commands/launch.hpp"
#include "ella/harness/commands/setup.hpp"
#include "ella/harness/measure/platform.hpp"
#include "ella/harness/measure/together.hpp"
#include "ella/harness/measure/trial.hpp"
#include "ella/inputs/base/error.hpp"
#include "ella/inputs/states/solution_file.hpp"
#include "ella/results/phrases.hpp"
#include "ella/results/table.hpp"

namespace ella::detail {
namespace {

// In the field's words, whatever the outcome calls them.
std::string describe_progress(const Method& method, const Measurement& measured) {
  const std::uint64_t count = measured.outcome.rounds;
  if (is_seeded_daemon(method.schedule)) return counted(measured.daemon_steps, "step") + ", " + counted(count, "round");
  if (method.schedule == Schedule::lockstep || method.schedule == Schedule::native) return counted(count, "round");
  if (method.schedule == Schedule::bulk) return counted(count, "superstep");
  if (method.schedule == Schedule::async || method.is_hand_tuned()) return counted(count, "sweep");
  return counted(count, "step") + (measured.daemon_rounds > 0 ? ", " + counted(measured.daemon_rounds, "round") : "");
}

// A problem may not say so, and its solution then shows it.
bool holds_only_with_its_ids(const Setup& setup, Workload& workload, const std::vector<Value>& values,
                             bool has_whole_graph) {
  const ProblemDefinition& problem = setup.problem();
  if (setup.ids == Ids::natural || problem.depends_on_ids) return setup.ids != Ids::natural;
  if (problem.verify_radius >= 0 || !has_whole_graph || setup.start.kind == StartSpec::Kind::churn) return false;
  Setup natural = setup;
  natural.ids = Ids::natural;
  try {
    return find_violation(problem, workload.prepare(natural).instance.network(), values.data()).has_value();
  } catch (const InputError&) {
    return true;  // With its own ids, the graph is outside the problem's domain.
  }
}

void print_outcome(const Setup& setup, const Workload& workload, const Measurement& measured) {
  const Method& method = setup.method;
  const Outcome& outcome = measured.outcome;
  std::string traffic;
  if (method.is_on_ranks()) {
    traffic = fmt::format("{}, {} cut, {}, {}, ",
                          counted(setup.placement.ranks, setup.placement.is_simulated() ? "simulated rank" : "rank"),
                          counted(measured.edge_cut, "edge"), counted(measured.messages, "message"),
                          counted(measured.bytes, "byte"));
  } else if (shape_of(setup).wide) {
    traffic = fmt::format("{}, {}, ", counted(measured.traffic.launches, "launch", "launches"),
                          counted(measured.traffic.fences, "fence"));
  }
  fmt::print(stderr, "{} ({}, {}) on {} and {}: {}{}, {}, {}{}, {}, {}{}\n", method.algorithm->name,
             name_of(method.schedule), name_of(method.kernel), counted(workload.nodes(), "node"),
             counted(workload.edges(), "edge"), name_of(outcome.status),
             outcome.status == Status::ok ? " and verified" : "",
             describe_size(method.algorithm->problem, measured.solution_size), counted(outcome.moves, "move"),
             method.engine().counts_every_move ? "" : " or more", describe_progress(method, measured), traffic,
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
    backend.emplace(
        ranks != nullptr && arguments.threads.empty() ? threads_for_a_rank(*ranks) : arguments.parsed_threads(),
        ranks != nullptr ? std::optional(ranks->rank_on_host()) : std::nullopt);
  });
  const std::string gpus = ranks != nullptr ? gpus_of_ranks(*ranks) : "";
  if (!gpus.empty()) fmt::print(stderr, "the ranks' GPUs: {}\n", gpus);
  int status = exit_finding;
  together(ranks, [&] {
    Workload workload(*source, arguments.graph, ranks);
    const Method& method = setup.method;
    const ToolRegion region(
        fmt::format("{}/{}/{}", method.algorithm->name, name_of(method.schedule), name_of(method.kernel)));
    Trial trial(workload, setup);
    Measurement measured = trial.run();
    trial.verify(measured, true);
    trial.count_rounds(measured);
    workload.on_root([&] { print_outcome(setup, workload, measured); });
    if (measured.outcome.status != Status::ok) return;
    const std::vector<Value> values = trial.take_solution();
    workload.on_root([&] {
      std::optional<IdChoice> ids;
      if (holds_only_with_its_ids(setup, workload, values, ranks == nullptr)) ids = {setup.ids, setup.seed};
      if (ids)
        fmt::print(stderr, "{} depends on the ids, so the solution notes them for verify\n", setup.problem().name);
      write_solution(arguments.output, workload.labels(), values, setup.problem().kind, ids);
    });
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
  const auto is_input = [](const std::string& path) {
    return path == "-" || path == "/dev/stdin" || path == "/dev/fd/0";
  };
  const bool takes_input = is_input(arguments.graph) || is_input(arguments.services) || is_input(arguments.start);
  const int status = launch_ranks(binary, setup.placement, invocation.words, takes_input);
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
  HostGraph graph = source.graph;
  Services services = spec.load(source.labels);
  std::vector<Value> chosen = parameters.values(problem.parameters, graph.adjacency(), source.labels, arguments.graph);
  ByteSource file(arguments.solution);
  IdChoice ids;
  std::vector<Value> values = read_solution(file, source.labels, problem.kind, &ids);
  if (!arguments.ids.empty()) ids = {parse_ids(arguments.ids), arguments.parsed_seed()};
  std::vector<Node> new_ids;
  if (ids.ids != Ids::natural) {
    new_ids = assign_ids(graph, ids.ids, problem.prefers_high_degree, ids.seed);
    graph = relabel(graph, new_ids);
    if (!spec.name.empty()) services = relabel(services, new_ids);
    values = relabel(values, problem.kind, new_ids);
    relabel_nodes_among(chosen, problem.parameters, new_ids);
  }
  const Network network = network_of(graph, services, chosen);
  require_domain(problem, network, arguments.graph);
  if (const Finding violation = renumbered(find_violation(problem, network, values.data()), old_ids(new_ids))) {
    fmt::print("invalid: {}\n", violation->describe(network.nodes, [&](Node i) { return source.labels[i]; }));
    return exit_finding;
  }
  fmt::print("ok: a solution of {} with {}\n", keyword(arguments.problem),
             describe_size(problem, solution_size(problem, network, values.data())));
  return exit_ok;
}

}  // namespace ella::detail
