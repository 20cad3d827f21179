#include "ella/harness/measure/dynamic_solution.hpp"

#include "ella/harness/measure/stopwatch.hpp"
#include "ella/inputs/base/parallel.hpp"
#include "ella/inputs/base/profiling.hpp"

namespace ella::detail {
namespace {

// Costs are in steps, of which reading one entry of a row is one.
constexpr Offset steps_per_change = 32;
constexpr Offset entries_shifted_per_step = 32;
constexpr Offset least_steps = 16384;

// What a pass over all rows costs, with all threads at it.
Offset steps_of_a_pass(const ChangingGraph& graph) {
  return (graph.nodes() + 2 * graph.edges()) / static_cast<Offset>(host_threads());
}

// By a sample, since each degree is a miss of the cache.
Offset steps_to_change_in_place(const ChangingRows& rows, const EdgeChange* changes, std::size_t count) {
  constexpr std::size_t samples = 32;
  if (count < samples) return count * steps_per_change;
  Offset degrees = 0;
  for (std::size_t k = 0; k < samples; ++k) {
    const EdgeChange& change = changes[high_product(mix(k, count), count)];
    // A long row is not shifted.
    for (const Node end : {change.from, change.to}) degrees += rows.is_long(end) ? 0 : rows.degree(end);
  }
  return count * (steps_per_change + degrees / (samples * entries_shifted_per_step));
}

// A whole run starts from values alone, so a value that points at a node that is no neighbour goes through the rules.
std::vector<Value> without_lost_neighbours(const Algorithm& algorithm, const Network& graph,
                                           const std::vector<Value>& values) {
  std::vector<Value> kept = values;
  if (!algorithm.points_at_neighbours && (algorithm.problem.kind != ValueKind::node || !algorithm.is_rule_set()))
    return kept;
  const RuleModel& model = *algorithm.model;
  for (Node i = 0; i < graph.nodes; ++i) {
    if (values[i] == no_node || graph.neighbours(i).contains(values[i])) continue;
    kept[i] = algorithm.points_at_neighbours
                  ? no_node
                  : model.value(model.without_neighbour(model.at_rest(graph, values.data(), i), values[i]));
  }
  return kept;
}

}  // namespace

DynamicSolution::DynamicSolution(const Method& method, const Instance& instance, std::vector<Value> values,
                                 bool has_converged, const DynamicOptions& options, std::shared_ptr<Solver> solver)
    : method_(method),
      options_(options),
      graph_(instance.graph()),
      services_(instance.services()),
      parameters_(instance.parameters()),
      change_log_(std::move(values)),
      fixed_solver_(std::move(solver)),
      engine_(method.dynamic_engine(services_)),
      has_converged_(has_converged) {}

Offset DynamicSolution::work_for_a_batch() const {
  return least_steps + (engine_ != nullptr ? engine_->passes_of_a_run : 1) * steps_of_a_pass(graph_);
}

Instance DynamicSolution::instance() { return Instance(graph_.pack(), services_).with_parameters(parameters_); }

void DynamicSolution::get_ready(bool for_edges) {
  if (!dynamic_ && has_converged_ && engine_ != nullptr) {
    const SolverOptions options{method_.schedule, method_.kernel, options_.shape, options_.seed, 0, method_.order};
    dynamic_ = std::get<DynamicFactory>(engine_->make)({graph_, services_, change_log_, limit_},
                                                       network_of(graph_.pack(), services_, parameters_), options);
    limit_ = WorkLimit(work_for_a_batch());
  }
  if (!for_edges) return;
  fixed_solver_.reset();
  graph_.spread();
}

bool DynamicSolution::begin_change() {
  get_ready(false);
  has_converged_ = false;
  tell_of_faults();
  return dynamic_ != nullptr;
}

void DynamicSolution::tell_of_faults() {
  if (dynamic_ && !faults_.empty()) dynamic_->note_faults(faults_);
  faults_.clear();
  if (limit_.is_spent()) dynamic_.reset();
}

void DynamicSolution::forget_convergence() {
  has_converged_ = false;
  dynamic_.reset();
  faults_.clear();
}

EdgeCounts DynamicSolution::change_edges(const EdgeChange* changes, std::size_t count, bool is_last) {
  if (count == 0) return {};
  fixed_solver_.reset();
  const Offset steps = steps_to_change_in_place(graph_.rows(), changes, count);
  const bool may_keep = dynamic_ || (has_converged_ && engine_ != nullptr);
  // If a whole run follows anyway, merging is the pass that packs the rows for it.
  if (steps > least_steps + steps_of_a_pass(graph_) || (is_last && !may_keep)) {
    forget_convergence();
    return graph_.merge(changes, count);
  }
  // The dynamic solver is out of reach until it has been told of the changes, so that an exception on the way drops it.
  begin_change();
  std::unique_ptr<DynamicSolver> dynamic = std::move(dynamic_);
  const LoneKernel kernel("ella::dynamic::change_edges");
  made_.clear();
  made_.reserve(count);
  const EdgeCounts counts = graph_.change_in_place(changes, count, made_);
  limit_.spend(count);
  if (dynamic) dynamic->note_edges(made_);
  dynamic_ = std::move(dynamic);
  return counts;
}

void DynamicSolution::add_nodes(Node count) {
  if (count == 0) return;
  const Node first = graph_.nodes();
  const ProblemDefinition& problem = method_.algorithm->problem;
  fixed_solver_.reset();
  const bool has_dynamic = begin_change();
  graph_.add_nodes(count);
  services_.add_nodes(count);
  no_edges_.grow_to(graph_.nodes() + std::size_t{1});
  Network lonely = network_of(HostGraph(), services_, parameters_);
  static_cast<Adjacency&>(lonely) = {graph_.nodes(), no_edges_.data(), graph_.rows().targets};
  for (Node i = first; i < graph_.nodes(); ++i) change_log_.add_node(clean_value(problem, lonely, i));
  if (has_dynamic) dynamic_->note_nodes(first);
}

void DynamicSolution::set_services(Node node, const std::vector<std::size_t>& offered,
                                   const std::vector<std::size_t>& demanded) {
  fixed_solver_.reset();
  if (services_.is_plain()) {
    forget_convergence();
    services_ = Services(graph_.nodes(), 1);
    for (Node i = 0; i < graph_.nodes(); ++i) services_.add_service(i, 0), services_.add_demand(i, 0);
    engine_ = method_.dynamic_engine(services_);
  }
  const bool has_dynamic = begin_change();
  services_.clear(node);
  for (const std::size_t service : offered) services_.add_service(node, service);
  for (const std::size_t service : demanded) services_.add_demand(node, service);
  if (has_dynamic) dynamic_->note_services(node);
}

void DynamicSolution::set(Node node, Value value) {
  constexpr std::size_t most_untold = 4096;
  if (faults_.empty() || faults_.size() >= most_untold) begin_change();
  change_log_.set(node, value);
  if (dynamic_) faults_.push_back(node);
  limit_.spend(steps_per_change);
}

void DynamicSolution::set_all(std::vector<Value> values) {
  forget_convergence();
  for (Node i = 0; i < graph_.nodes(); ++i) change_log_.set(i, values[i]);
}

Outcome DynamicSolution::repair(double seconds, std::optional<std::uint64_t> move_budget) {
  const Stopwatch watch;
  const std::uint64_t budget =
      move_budget.value_or(method_.move_budget(graph_.nodes(), graph_.edges(), options_.delay));
  Outcome outcome;
  tell_of_faults();
  if (dynamic_ && !has_converged_) {
    const LoneKernel kernel("ella::dynamic::repair");
    outcome = dynamic_->repair({budget, seconds});
  }
  if (limit_.is_spent() || outcome.status != Status::ok) dynamic_.reset();
  was_local_ = dynamic_ || has_converged_ || outcome.status != Status::ok;
  if (!was_local_) {
    outcome = followed_by(outcome, run_whole({budget - outcome.moves, seconds - watch.seconds()}));
  }
  has_converged_ = outcome.status == Status::ok;
  limit_ = WorkLimit(work_for_a_batch());
  change_log_.close(changed_);
  return outcome;
}

Outcome DynamicSolution::run_whole(const Limits& limits) {
  const Stopwatch watch;
  const Algorithm& algorithm = *method_.algorithm;
  const Instance now = instance();
  require_domain(algorithm.problem, now.network(), "the changed graph");
  const std::shared_ptr<Solver> solver =
      fixed_solver_ ? fixed_solver_ : method_.make_solver(now, options_.seed, options_.delay, options_.shape);
  solver->load(without_lost_neighbours(algorithm, now.network(), values()));
  Outcome outcome = solver->run({limits.moves, limits.seconds - watch.seconds()});
  if (options_.finishes_in_lockstep)
    finish_in_lockstep(method_, now, *solver, limits.seconds - watch.seconds(), outcome);
  const std::vector<Value> result = solver->values();
  for (Node i = 0; i < graph_.nodes(); ++i) {
    if (result[i] != values()[i]) change_log_.record(i, result[i]);
  }
  return outcome;
}

}  // namespace ella::detail
