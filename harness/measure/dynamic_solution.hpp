// A solution that follows its graph through changes. A few changes go to the algorithm's dynamic solver. Many are
// merged into the graph in parallel, and the ordinary solver runs from the old solution, on the device if there is one.
#pragma once

#include <memory>
#include <optional>

#include "ella/algorithms/engine/dynamic/dynamic_solver.hpp"
#include "ella/harness/registry/method.hpp"

namespace ella::detail {

struct DynamicOptions {
  std::uint64_t seed = 1;
  std::uint32_t delay = default_delay;
  Shape shape = Shape::native();
  /// Whether a whole run that is over its move budget goes on in lockstep.
  bool finishes_in_lockstep = true;
};

/// Its arguments must be in range.
class DynamicSolution {
 public:
  /// `solver`, if there is one, is the method's for this instance, and serves until the graph changes.
  DynamicSolution(const Method& method, const Instance& instance, std::vector<Value> values, bool has_converged,
                  const DynamicOptions& options = {}, std::shared_ptr<Solver> solver = nullptr);

  /// Does now what the first small batch would do: builds the dynamic solver, and if asked makes room in the rows.
  void get_ready(bool for_edges);

  /// `is_last` says that a repair comes next.
  EdgeCounts change_edges(const EdgeChange* changes, std::size_t count, bool is_last);
  /// They begin with the problem's clean value.
  void add_nodes(Node count);
  void set_services(Node node, const std::vector<std::size_t>& offered, const std::vector<std::size_t>& demanded);
  void set(Node node, Value value);
  void set_all(std::vector<Value> values);
  /// The next repair is a whole run.
  void forget_convergence();

  /// Throws InputError if the graph has left the problem's domain. Without a budget it takes the method's.
  Outcome repair(double seconds, std::optional<std::uint64_t> move_budget = std::nullopt);
  /// By the last repair, in ascending order, and the nodes that were new before it.
  const std::vector<Node>& changed() const { return changed_; }
  /// Whether the last repair needed no whole run.
  bool was_local() const { return was_local_; }
  std::string engine_name() const { return engine_ != nullptr ? engine_->name : ""; }

  const ChangingGraph& graph() const { return graph_; }
  const Services& services() const { return services_; }
  const std::vector<Value>& values() const { return change_log_.values(); }
  /// The instance as it is now. It packs the rows, which the next change must spread again.
  Instance instance();
  /// The same in a copy.
  Instance snapshot() const { return Instance(graph_.snapshot(), services_).with_parameters(parameters_); }

 private:
  Offset work_for_a_batch() const;
  /// Before any change. True if there is a dynamic solver to tell of it.
  bool begin_change();
  void tell_of_faults();
  Outcome run_whole(const Limits& limits);

  Method method_;
  DynamicOptions options_;
  ChangingGraph graph_;
  Services services_;
  std::vector<Value> parameters_;
  ChangeLog change_log_;
  std::shared_ptr<Solver> fixed_solver_;
  /// Null if there is no dynamic solver.
  const Engine* engine_;
  WorkLimit limit_{0};
  std::unique_ptr<DynamicSolver> dynamic_;
  bool has_converged_;
  bool was_local_ = true;
  /// Those that the dynamic solver has yet to be told of.
  std::vector<Node> faults_;
  EdgeChanges made_;
  std::vector<Node> changed_;
  Zeros<Offset> no_edges_;
};

}  // namespace ella::detail
