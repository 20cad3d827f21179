#include "ella/harness/measure/workload.hpp"

#include <fmt/format.h>

#include "ella/algorithms/engine/backend/stream.hpp"
#include "ella/harness/measure/stopwatch.hpp"
#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/profiling.hpp"
#include "ella/inputs/states/solution_file.hpp"

namespace ella::detail {

namespace {

// Setups with the same key share a `Prepared`.
std::string input_key(const Setup& setup) {
  const Algorithm& algorithm = *setup.method.algorithm;
  return fmt::format("{}/{}/{}/{}/{}", algorithm.problem.name, ids_key(setup), setup.services.name,
                     algorithm.parameters.empty() ? "" : algorithm.name, setup.parameters.name());
}

// The reference's result, so that every algorithm of a problem recovers from the same state. Without one, the
// algorithm's own, on one thread so that it is the same each time.
std::vector<Value> converged_values(const Setup& setup, const Instance& instance) {
  const Algorithm& algorithm = *setup.method.algorithm;
  const Method own = Method::choose(algorithm, std::nullopt, std::nullopt, false);
  const std::unique_ptr<Solver> solver =
      algorithm.reference ? algorithm.reference(instance, {}) : own.make_solver(instance, 1, default_delay, Shape());
  solver->load(clean_values(algorithm.problem, instance.network()));
  const Limits limits{own.move_budget(instance.graph(), default_delay), larger(setup.time_limit, default_time_limit)};
  if (const Status status = solver->run(algorithm.reference ? Limits() : limits).status; status != Status::ok) {
    throw InputError(fmt::format("the start {} needs a solution to spoil, but {} ends as {} from the clean start",
                                 setup.start.name, algorithm.name, name_of(status)));
  }
  std::vector<Value> values = solver->values();
  for (const Value value : values)
    require_kind("a value of a solution", algorithm.problem.kind, instance.graph().nodes(), value);
  return values;
}

}  // namespace

void warn_of_dropped_loops(const LabelledGraph& source, const ProblemDefinition& problem) {
  if (problem.effect_of_loops.empty() || source.self_loops == 0) return;
  fmt::print(stderr, "the file has {}. {}\n", counted(source.self_loops, "self-loop"), problem.effect_of_loops);
}

void relabel_nodes_among(std::vector<Value>& values, const ParameterList& declared, const std::vector<Node>& new_ids) {
  for (std::size_t k = 0; k < declared.size(); ++k) {
    if (declared[k].is_node) values[k] = new_ids[values[k]];
  }
}

Workload::Workload(const GraphSource& source, std::string name, Communicator* ranks) : name_(std::move(name)) {
  const ToolRegion region("ella::load");
  if (ranks != nullptr) {
    spread_ = std::make_unique<SpreadGraph>(*ranks, source);
  } else {
    source_ = source.load();
  }
}

void Workload::warn_of_dropped_loops(const ProblemDefinition& problem) {
  const LabelledGraph* loaded = spread_ ? spread_->slab().loaded() : &*source_;
  if (loaded != nullptr && problems_met_.insert(problem.name).second) detail::warn_of_dropped_loops(*loaded, problem);
}

const Prepared& Workload::prepare(const Setup& setup) {
  const ProblemDefinition& problem = setup.problem();
  warn_of_dropped_loops(problem);
  if (setup.method.algorithm->all_parameters().empty() && !problem.is_in_domain) return with_services(setup);
  const std::string key = input_key(setup);
  if (posed_.count(key) == 0) posed_.emplace(key, with_parameters(setup));
  return posed_.at(key);
}

const Prepared& Workload::with_ids(const Setup& setup) {
  const std::string key = ids_key(setup);
  if (relabelled_.count(key) == 0 && setup.ids == Ids::natural)
    relabelled_.emplace(key, Prepared{Instance(source().graph), {}, 0});
  if (relabelled_.count(key) == 0) {
    const Stopwatch watch;
    const std::vector<Node> new_ids =
        assign_ids(source().graph, setup.ids, setup.problem().prefers_high_degree, setup.seed);
    const HostGraph graph = relabel(source().graph, new_ids);
    relabelled_.emplace(key, Prepared{Instance(graph), new_ids, watch.seconds()});
  }
  return relabelled_.at(key);
}

const Prepared& Workload::with_services(const Setup& setup) {
  const Prepared& plain = with_ids(setup);
  if (setup.services.name.empty()) return plain;

  const std::string key = ids_key(setup) + "/" + setup.services.name;
  if (served_.count(key) == 0) {
    Services services = setup.services.load(source().labels);
    const Stopwatch watch;
    if (setup.ids != Ids::natural) services = relabel(services, plain.new_ids);
    const double seconds = setup.ids == Ids::natural ? 0 : plain.seconds + watch.seconds();
    served_.emplace(key, Prepared{Instance(plain.instance.graph(), std::move(services)), plain.new_ids, seconds});
  }
  return served_.at(key);
}

Prepared Workload::with_parameters(const Setup& setup) {
  Prepared prepared = with_services(setup);
  const ParameterList declared = setup.method.algorithm->all_parameters();
  std::vector<Value> values = setup.parameters.values(declared, source().graph.adjacency(), source().labels, name_);
  if (setup.ids != Ids::natural) relabel_nodes_among(values, declared, prepared.new_ids);
  prepared.instance = prepared.instance.with_parameters(values);
  const std::string& ids = ids_names()[static_cast<std::size_t>(setup.ids)];
  require_domain(setup.problem(), prepared.instance.network(),
                 setup.ids == Ids::natural ? name_ : fmt::format("{} with {} ids", name_, ids));
  return prepared;
}

double Workload::stream_seconds(const Setup& setup) {
  if (spread_) return 0;
  if (!stream_seconds_) stream_seconds_ = time_stream(prepare(setup).instance);
  return *stream_seconds_;
}

const Start& Workload::start(const Setup& setup) {
  const Algorithm& algorithm = *setup.method.algorithm;
  const std::string key = fmt::format("{}/{}/{}/{}", input_key(setup), setup.seed, setup.start.name,
                                      algorithm.reference ? "" : algorithm.name);
  if (starts_.count(key) == 0) starts_.emplace(key, make_start(setup));
  return starts_.at(key);
}

const Churn& Workload::churn(const Setup& setup) {
  const std::uint64_t count = setup.start.changes * setup.start.batches;
  const std::string key = fmt::format("{}/{}/{}", ids_key(setup), setup.seed, count);
  if (churns_.count(key) == 0) churns_.emplace(key, draw_churn(with_ids(setup).instance.graph(), count, setup.seed));
  return churns_.at(key);
}

Start Workload::make_start(const Setup& setup) {
  const Prepared& prepared = prepare(setup);
  const Network network = prepared.instance.network();
  const ProblemDefinition& problem = setup.problem();
  switch (setup.start.kind) {
    case StartSpec::Kind::empty:
      return {empty_values(problem, network), {}};
    case StartSpec::Kind::full:
      return {full_values(network.nodes), {}};
    case StartSpec::Kind::clean:
      return {clean_values(problem, network), {}};
    case StartSpec::Kind::random:
      return {empty_values(problem, network), draw_faults(problem, network, network.nodes, setup.seed)};
    case StartSpec::Kind::corrupt:
    case StartSpec::Kind::repair:
    case StartSpec::Kind::churn:
      return {converged_values(setup, prepared.instance),
              draw_faults(problem, network, setup.start.faults, setup.seed)};
    case StartSpec::Kind::file:
      break;
  }
  ByteSource file(setup.start.path);
  return {relabel(read_solution(file, source().labels, problem.kind), problem.kind, prepared.new_ids), {}};
}

}  // namespace ella::detail
