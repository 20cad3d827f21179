#include "ella/harness/workload.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "ella/baselines/catalogue.hpp"
#include "ella/harness/stopwatch.hpp"
#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/parallel.hpp"
#include "ella/inputs/families/family.hpp"
#include "ella/inputs/states/solution_file.hpp"

namespace ella::detail {
namespace {

std::string ids_key(const Setup& setup) {
  if (setup.ids == Ids::natural) return "";
  return fmt::format("{} {}", setup.seed,
                     setup.ids == Ids::random                               ? "random"
                     : prefers_high_degree(setup.method.algorithm->problem) ? "high"
                                                                            : "low");
}

// The sequential baseline's result, so that every algorithm of a problem recovers from the same state.
std::vector<Value> converged_values(Problem problem, const Instance& instance) {
  const Algorithm greedy = problem == Problem::mis         ? greedy_mis_algorithm()
                           : problem == Problem::mvc       ? mirrored(greedy_mis_algorithm())
                           : problem == Problem::sdmds     ? greedy_sdmds_algorithm()
                           : problem == Problem::colouring ? greedy_colouring_algorithm()
                                                           : greedy_two_ds_algorithm();
  const std::unique_ptr<Solver> solver =
      Method::choose(greedy, std::nullopt, std::nullopt, false).make_solver(instance, 1, 0);
  solver->run({});
  return solver->values();
}

}  // namespace

ServicesSpec ServicesSpec::generated(const Parameters& parameters, std::uint64_t default_seed) {
  ServicesSpec spec;
  spec.seed = default_seed;
  for (const auto& [typed, text] : parameters) {
    const std::size_t key = choose("setting of services", typed, {"count", "density", "seed"});
    if (key == 0) spec.count = parse_count("count", text);
    if (key == 1) spec.density = parse_real(trim(text)).value_or(-1);
    if (key == 2) spec.seed = parse_count("seed", text);
  }
  if (spec.count == 0 || spec.count > Services::max_count)
    throw InputError(fmt::format("generated services need a 'count' from 1 to {}", Services::max_count));
  if (spec.density < 0 || spec.density > 1) throw InputError("the density of services must be a number from 0 to 1");
  spec.name = fmt::format("count={},density={},seed={}", spec.count, spec.density, spec.seed);
  return spec;
}

ServicesSpec ServicesSpec::parse(const std::string& text, std::uint64_t default_seed, const std::string& folder) {
  const std::filesystem::path path = std::filesystem::path(folder) / text;
  if (keyword(text) == "none") return {};
  if (std::error_code ignored; text == "-" || std::filesystem::exists(path, ignored))
    return {text, text == "-" ? text : path.string()};
  if (text.find('=') != std::string::npos) return generated(parse_parameters(text), default_seed);
  throw InputError("there is no services file " + quote(path.string()));
}

Services ServicesSpec::load(const Labels& labels) const {
  if (count > 0) return generate_services(labels.size(), count, density, seed);
  if (path.empty()) return {};
  ByteSource source(path);
  return read_services(source, labels);
}

std::vector<Value> Prepared::in_file_order(const std::vector<Value>& values) const {
  std::vector<Value> ordered = values;
  for (std::size_t i = 0; i < new_ids.size(); ++i) ordered[i] = values[new_ids[i]];
  return ordered;
}

void warn_of_dropped_loops(const LabelledGraph& source, Problem problem) {
  if (problem != Problem::mvc || source.self_loops == 0) return;
  fmt::print(stderr,
             "the file has {} self-loops. A looped node must be in a vertex cover, as in PACE 2019, but mvc works on "
             "the graph without its loops, and may leave such a node out\n",
             source.self_loops);
}

const Prepared& Workload::prepare(const Setup& setup) {
  if (const Problem problem = setup.method.algorithm->problem; problems_met_.insert(problem).second)
    warn_of_dropped_loops(source_, problem);
  const std::string key = ids_key(setup);
  if (relabelled_.count(key) == 0 && setup.ids == Ids::natural)
    relabelled_.emplace(key, Prepared{Instance(source_.graph), {}, 0});
  if (relabelled_.count(key) == 0) {
    const Stopwatch watch;
    const std::vector<Node> new_ids =
        assign_ids(source_.graph, setup.ids, prefers_high_degree(setup.method.algorithm->problem), setup.seed);
    const HostGraph graph = relabel(source_.graph, new_ids);
    relabelled_.emplace(key, Prepared{Instance(graph), new_ids, watch.seconds()});
  }
  const Prepared& plain = relabelled_.at(key);
  if (setup.services.name.empty()) return plain;

  const std::string with_services = key + "/" + setup.services.name;
  if (prepared_.count(with_services) == 0) {
    Services services = setup.services.load(source_.labels);
    const Stopwatch watch;
    if (setup.ids != Ids::natural) services = relabel(services, plain.new_ids);
    const double seconds = setup.ids == Ids::natural ? 0 : plain.seconds + watch.seconds();
    prepared_.emplace(with_services,
                      Prepared{Instance(plain.instance.graph(), std::move(services)), plain.new_ids, seconds});
  }
  return prepared_.at(with_services);
}

const Start& Workload::start(const Setup& setup) {
  const std::string key = fmt::format("{}/{}/{}/{}/{}", name_of(setup.method.algorithm->problem), ids_key(setup),
                                      setup.services.name, setup.seed, setup.start.name);
  if (starts_.count(key) == 0) starts_.emplace(key, make_start(setup));
  return starts_.at(key);
}

Start Workload::make_start(const Setup& setup) {
  const Prepared& prepared = prepare(setup);
  const HostGraph& graph = prepared.instance.graph();
  const Problem problem = setup.method.algorithm->problem;
  const ValueKind kind = value_kind(problem);
  switch (setup.start.kind) {
    case StartSpec::Kind::empty:
      return {empty_values(graph.nodes(), kind), {}};
    case StartSpec::Kind::full:
      return {full_values(graph.nodes()), {}};
    case StartSpec::Kind::random:
      return {empty_values(graph.nodes(), kind), draw_faults(graph, kind, graph.nodes(), setup.seed)};
    case StartSpec::Kind::file:
      break;
    default:
      return {converged_values(problem, prepared.instance), draw_faults(graph, kind, setup.start.faults, setup.seed)};
  }
  ByteSource file(setup.start.path);
  const std::vector<Value> in_file = read_solution(file, source_.labels, kind);
  Start start{in_file, {}};
  for (std::size_t i = 0; i < prepared.new_ids.size(); ++i) start.values[prepared.new_ids[i]] = in_file[i];
  return start;
}

Trial::Trial(Workload& workload, const Setup& setup)
    : setup_(setup),
      prepared_(workload.prepare(setup)),
      start_(workload.start(setup)),
      solver_(setup.method.make_solver(prepared_.instance, setup.seed, setup.delay)) {}

Measurement Trial::run() {
  const Limits limits{setup_.move_budget.value_or(setup_.method.move_budget(prepared_.instance.graph(), setup_.delay)),
                      setup_.time_limit};
  const bool is_told = setup_.start.kind == StartSpec::Kind::repair;
  std::vector<Node> changed;
  for (std::size_t k = 0; is_told && k < start_.faults.size(); ++k) changed.push_back(start_.faults[k].node);
  solver_->reset(start_);
  // Threads fall asleep while one of them verifies and resets. Waking them is no part of any algorithm.
  run_workers("ella::wake", host_threads(), [](int) {});
  const Stopwatch watch;
  const Outcome outcome = is_told ? solver_->repair(changed, limits) : solver_->run(limits);
  return {outcome, watch.seconds()};
}

void Trial::verify(Measurement& measurement) const {
  const Problem problem = setup_.method.algorithm->problem;
  const Instance& instance = prepared_.instance;
  const std::vector<Value> values = solver_->values();
  measurement.solution_size = solution_size(problem, values);
  if (measurement.outcome.status != Status::ok) return;
  measurement.violation =
      find_violation(problem, instance.graph().adjacency(), instance.services().sets(), values.data());
  if (measurement.violation) measurement.outcome.status = Status::invalid;
}

}  // namespace ella::detail
