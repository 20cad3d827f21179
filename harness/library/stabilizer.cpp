// A Stabilizer runs its solver directly while the graph is as it was given, and hands over to a `DynamicSolution` when
// that changes.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "ella/algorithms/engine/backend/runtime.hpp"
#include "ella/harness/library/library.hpp"
#include "ella/harness/measure/dynamic_solution.hpp"
#include "ella/harness/measure/stopwatch.hpp"
#include "ella/inputs/base/error.hpp"

namespace ella {

struct Stabilizer::Parts {
  detail::Algorithm algorithm;
  /// This and the solver go when the graph or the services change.
  std::optional<detail::Instance> instance;
  double time_limit;
  std::uint64_t seed;
  detail::Method method{};
  std::shared_ptr<detail::Solver> solver{};
  /// If there is one, it has the state.
  std::unique_ptr<detail::DynamicSolution> solution{};
  /// Whether the solver's state was optimal before the `changed` nodes were set.
  bool has_converged = false;
  std::vector<Node> changed{};
  /// Since the last whole solve.
  std::uint64_t faults_repaired = 0;

  Node nodes() const { return solution ? solution->graph().nodes() : instance->graph().nodes(); }

  Outcome converge() {
    if (solution) return solution->repair(time_limit);
    const detail::Stopwatch watch;
    const detail::Limits limits{method.move_budget(instance->graph(), detail::default_delay), time_limit};
    std::sort(changed.begin(), changed.end());
    changed.erase(std::unique(changed.begin(), changed.end()), changed.end());
    Outcome outcome = has_converged ? solver->repair(changed, limits) : solver->run(limits);
    detail::finish_in_lockstep(method, *instance, *solver, time_limit - watch.seconds(), outcome);
    faults_repaired += changed.size();
    changed.clear();
    has_converged = outcome.status == Status::ok;
    return outcome;
  }

  detail::DynamicSolution& follow() {
    if (!solution) {
      solution = std::make_unique<detail::DynamicSolution>(
          method, *instance, solver->values(), has_converged && changed.empty(), detail::DynamicOptions{seed}, solver);
    }
    return *solution;
  }
  detail::DynamicSolution& follow_a_change() {
    follow();
    solver.reset();
    instance.reset();
    return *solution;
  }

  // A dynamic solver's counts cost a pass over the graph. They pay once repairs without them have cost as much.
  bool should_keep_counts() const {
    constexpr Node nodes_per_fault = 1024;
    return changed.empty() && has_converged && faults_repaired > 64 + nodes() / nodes_per_fault &&
           method.repairs_faults_dynamically(instance->services());
  }

  // Before a whole solve, which on the graph as it was given needs no `DynamicSolution`.
  void forget_convergence() {
    if (solution && solver) solver->load(std::exchange(solution, nullptr)->values());
    if (solution) solution->forget_convergence();
    has_converged = false;
    changed.clear();
    faults_repaired = 0;
  }
  void record(Node node) {
    if (has_converged) changed.push_back(node);
    // Beyond this every repair is a whole solve, and the list would only grow.
    if (changed.size() > nodes() / 16 + std::size_t{1024}) forget_convergence();
  }

  void require_node(Node node, std::uint64_t new_nodes = 0) const {
    if (node >= nodes() + new_nodes)
      throw InputError(
          fmt::format("node {} is out of range for {}", node, detail::counted(nodes() + new_nodes, "node")));
  }
  void require_value(Value value) const {
    if (!detail::is_of_kind(algorithm.problem.kind, nodes(), value))
      detail::require_kind("a value", algorithm.problem.kind, nodes(), value);
  }
  void require_services(const ServiceChange& change, Node new_nodes) const {
    if (!algorithm.takes_services) throw InputError(algorithm.name + " takes no services");
    require_node(change.node, new_nodes);
    const std::size_t count = (solution ? solution->services() : instance->services()).count();
    for (const auto* list : {&change.offered, &change.demanded}) {
      const auto stray =
          std::find_if(list->begin(), list->end(), [&](std::size_t service) { return service >= count; });
      if (stray != list->end())
        throw InputError(fmt::format("service {} is out of range: there are {}", *stray, count));
    }
  }

  bool change_edge(const EdgeChange& change) {
    require_node(change.from), require_node(change.to);
    const EdgeCounts counts = follow_a_change().change_edges(&change, 1, false);
    return counts.inserted + counts.erased > 0;
  }
};

Stabilizer::Stabilizer(const Graph& graph, const std::string& algorithm, const Options& options,
                       const Registry& registry) {
  const detail::Algorithm& found = registry.find(algorithm);
  parts_ = std::make_unique<Parts>(
      Parts{found, detail::pose(found.problem, graph, options.services, found.all_parameters(), options.parameters),
            options.time_limit, options.seed});
  if (!detail::is_kokkos_running()) throw InputError("call Kokkos::initialize before solving");
  if (!options.services.is_plain() && !parts_->algorithm.takes_services)
    throw InputError(algorithm + " takes no services");
  if (!(options.time_limit > 0)) throw InputError("the time limit must be above 0");
  parts_->method =
      detail::Method::choose(parts_->algorithm, options.schedule, options.kernel, false).in_order(options.order);
  parts_->solver = parts_->method.make_solver(*parts_->instance, options.seed, detail::default_delay);
  parts_->solver->load(detail::clean_values(found.problem, parts_->instance->network()));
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
  for (std::size_t k = 0; k < changed.size() && !parts_->solution; ++k) parts_->record(changed[k]);
  return repair();
}

void Stabilizer::set(Node node, Value value) {
  parts_->require_node(node);
  parts_->require_value(value);
  if (parts_->solution || parts_->should_keep_counts()) return parts_->follow().set(node, value);
  parts_->solver->strike({{node, value, 0}});
  parts_->record(node);
}

void Stabilizer::set_all(const std::vector<Value>& values) {
  detail::require_one_each("values", values.size(), nodes());
  for (const Value value : values) parts_->require_value(value);
  parts_->forget_convergence();
  parts_->solution ? parts_->solution->set_all(values) : parts_->solver->load(values);
}

std::vector<Value> Stabilizer::values() const {
  return parts_->solution ? parts_->solution->values() : parts_->solver->values();
}

Value Stabilizer::value(Node node) const {
  parts_->require_node(node);
  return parts_->solution ? parts_->solution->values()[node] : parts_->solver->value(node);
}

bool Stabilizer::insert_edge(Node from, Node to) { return parts_->change_edge({from, to, true}); }
bool Stabilizer::erase_edge(Node from, Node to) { return parts_->change_edge({from, to, false}); }

Node Stabilizer::add_nodes(Node count) {
  const Node first = nodes();
  parts_->follow_a_change().add_nodes(count);
  return first;
}

void Stabilizer::set_services(Node node, const std::vector<std::size_t>& offered,
                              const std::vector<std::size_t>& demanded) {
  parts_->require_services({node, offered, demanded}, 0);
  parts_->follow_a_change().set_services(node, offered, demanded);
}

Update Stabilizer::update(const Changes& changes) {
  for (const EdgeChange& edge : changes.edges)
    parts_->require_node(detail::larger(edge.from, edge.to), changes.new_nodes);
  for (const ServiceChange& change : changes.services) parts_->require_services(change, changes.new_nodes);
  const bool is_empty = changes.new_nodes == 0 && changes.edges.empty() && changes.services.empty();
  detail::DynamicSolution& solution = is_empty ? parts_->follow() : parts_->follow_a_change();
  solution.add_nodes(changes.new_nodes);
  for (const ServiceChange& change : changes.services)
    solution.set_services(change.node, change.offered, change.demanded);
  const EdgeCounts counts = solution.change_edges(changes.edges.data(), changes.edges.size(), true);
  const Outcome outcome = repair();
  return {outcome, solution.changed(), counts};
}

Node Stabilizer::nodes() const { return parts_->nodes(); }
Offset Stabilizer::edges() const {
  return parts_->solution ? parts_->solution->graph().edges() : parts_->instance->graph().edges();
}
Graph Stabilizer::graph() const {
  return Graph(parts_->solution ? parts_->solution->graph().snapshot() : parts_->instance->graph());
}
Services Stabilizer::services() const {
  return parts_->solution ? parts_->solution->services() : parts_->instance->services();
}

}  // namespace ella
