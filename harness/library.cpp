#include "ella/harness/library.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ella/harness/backend.hpp"
#include "ella/harness/method.hpp"
#include "ella/harness/stopwatch.hpp"
#include "ella/inputs/base/error.hpp"
#include "ella/inputs/formats/graph_source.hpp"

namespace ella {
namespace {

void require_one_each(const char* what, std::size_t count, Node nodes) {
  if (count != nodes) throw InputError(fmt::format("{} for {} nodes, but the graph has {}", what, count, nodes));
}

detail::Instance pose(const ProblemDefinition& problem, const Graph& graph, const Services& services,
                      const detail::ParameterList& declared, const ParameterValues& given) {
  detail::ParameterChoice choice;
  for (const auto& [name, value] : given)
    choice.set(detail::require_parameter(declared, name, problem.name), std::to_string(value));
  const detail::Labels from_zero = detail::Labels::consecutive(graph.nodes(), 0);
  detail::Instance instance =
      detail::Instance(graph.rows(), services).with_parameters(choice.values(declared, graph.adjacency(), from_zero));
  detail::require_domain(problem, instance.network(), "the graph");
  return instance;
}

}  // namespace

detail::HostGraph detail::checked_graph(Buffer<Offset> offsets, Buffer<Node> targets) {
  if (offsets.size() == 0) throw InputError("compressed rows need one offset more than there are nodes");
  require_graph_fits(static_cast<double>(offsets.size() - 1), static_cast<double>(targets.size()) / 2);
  require_valid_rows(offsets, targets);
  return graph_from_rows(std::move(offsets), std::move(targets));
}

Graph Graph::load(const std::string& source) { return Graph(detail::GraphSource::parse(source, 1).load().graph); }

struct Stabilizer::Parts {
  detail::Algorithm algorithm;
  detail::Instance instance;
  double time_limit;
  detail::Method method{};
  std::unique_ptr<detail::Solver> solver{};
  /// Whether the state was optimal before the `changed` nodes were set.
  bool has_converged = false;
  std::vector<Node> changed{};

  detail::Limits limits() const { return {method.move_budget(instance.graph(), detail::default_delay), time_limit}; }

  Outcome converge() {
    const detail::Stopwatch watch;
    std::sort(changed.begin(), changed.end());
    changed.erase(std::unique(changed.begin(), changed.end()), changed.end());
    Outcome outcome = has_converged ? solver->repair(changed, limits()) : solver->run(limits());
    detail::finish_in_lockstep(method, instance, *solver, time_limit - watch.seconds(), outcome);
    changed.clear();
    has_converged = outcome.status == Status::ok;
    return outcome;
  }
  void forget_convergence() {
    has_converged = false;
    changed.clear();
  }
  void record(Node node) {
    if (has_converged) changed.push_back(node);
    // Beyond this every repair is a whole solve, and the list would only grow.
    if (changed.size() > instance.graph().nodes() / 16 + std::size_t{1024}) forget_convergence();
  }
  void require_node(Node node) const {
    if (node >= instance.graph().nodes())
      throw InputError(fmt::format("node {} is out of range for {} nodes", node, instance.graph().nodes()));
  }
  void require_value(Value value) const {
    detail::require_kind("a value", algorithm.problem.kind, instance.graph().nodes(), value);
  }
};

Stabilizer::Stabilizer(const Graph& graph, const std::string& algorithm, const Options& options,
                       const Registry& registry) {
  const detail::Algorithm& found = registry.find(algorithm);
  parts_ = std::make_unique<Parts>(
      Parts{found, pose(found.problem, graph, options.services, found.all_parameters(), options.parameters),
            options.time_limit});
  if (!detail::is_kokkos_running()) throw InputError("call Kokkos::initialize before solving");
  if (!options.services.is_plain() && !parts_->algorithm.takes_services)
    throw InputError(algorithm + " takes no services");
  if (!(options.time_limit > 0)) throw InputError("the time limit must be above 0");
  parts_->method =
      detail::Method::choose(parts_->algorithm, options.schedule, options.kernel, false).in_order(options.order);
  parts_->solver = parts_->method.make_solver(parts_->instance, options.seed, detail::default_delay);
  parts_->solver->load(detail::clean_values(found.problem, parts_->instance.network()));
}

Stabilizer::Stabilizer(Stabilizer&&) noexcept = default;
Stabilizer& Stabilizer::operator=(Stabilizer&&) noexcept = default;
Stabilizer::~Stabilizer() = default;

Outcome Stabilizer::solve() {
  parts_->forget_convergence();
  return parts_->converge();
}

Outcome Stabilizer::repair() { return parts_->converge(); }

Outcome Stabilizer::repair(const std::vector<Node>& changed) {
  for (const Node node : changed) parts_->require_node(node);
  for (const Node node : changed) parts_->record(node);
  return repair();
}

void Stabilizer::set(Node node, Value value) {
  parts_->require_node(node);
  parts_->require_value(value);
  parts_->solver->strike({{node, value, 0}});
  parts_->record(node);
}

void Stabilizer::set_all(const std::vector<Value>& values) {
  require_one_each("values", values.size(), parts_->instance.graph().nodes());
  for (const Value value : values) parts_->require_value(value);
  parts_->solver->load(values);
  parts_->forget_convergence();
}

std::vector<Value> Stabilizer::values() const { return parts_->solver->values(); }

Value Stabilizer::value(Node node) const {
  parts_->require_node(node);
  return parts_->solver->value(node);
}

Solution solve(const Graph& graph, const std::string& algorithm, const Options& options) {
  return solve(graph, algorithm, options, Registry());
}

Solution solve(const Graph& graph, const std::string& algorithm, const Options& options, const Registry& registry) {
  Stabilizer stabilizer(graph, algorithm, options, registry);
  const Outcome outcome = stabilizer.solve();
  return {outcome, stabilizer.values()};
}

std::optional<std::string> verify(const Graph& graph, Problem problem, const std::vector<Value>& values,
                                  const Services& services) {
  return verify(graph, definition_of(problem), values, services);
}

std::optional<std::string> verify(const Graph& graph, const ProblemDefinition& problem,
                                  const std::vector<Value>& values, const Services& services,
                                  const ParameterValues& parameters) {
  require_one_each("values", values.size(), graph.nodes());
  if (!services.is_plain()) require_one_each("services", services.nodes(), graph.nodes());
  const detail::Instance instance = pose(problem, graph, services, problem.parameters, parameters);
  const Finding violation = detail::find_violation(problem, instance.network(), values.data());
  if (!violation) return std::nullopt;
  return violation->describe(graph.nodes(), [](Node i) { return std::to_string(i); });
}

}  // namespace ella
