// The model checker: a rule set's own code on small graphs, from every state. docs/checker.md gives the method.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "ella/algorithms/engine/model/algorithm.hpp"
#include "ella/inputs/graph/host_graph.hpp"

namespace ella::detail {

enum class Daemon { central, distributed, synchronous, stale };
/// Those before `ends` are about single states and steps, and the others about whole runs.
enum class Property {
  final_is_optimal,
  optimal_is_silent,
  feasible_stays,
  enabled_has_status,
  changes_are_noticed,
  rest_is_local,
  legitimate_is_optimal,
  legitimate_stays,
  final_is_legitimate,
  legitimate_goes_on,
  ends,
  becomes_legitimate,
  within_bound
};

const Names& daemon_names();
const std::string& name_of(Property property);
const Names& cost_names();
inline const std::string& name_of(RunCost cost) { return cost_names()[static_cast<std::size_t>(cost)]; }

/// A count for each `RunCost`.
struct RunCosts {
  std::array<std::uint32_t, 3> counts{};

  std::uint32_t& operator[](RunCost cost) { return counts[static_cast<std::size_t>(cost)]; }
  std::uint32_t operator[](RunCost cost) const { return counts[static_cast<std::size_t>(cost)]; }
};
inline constexpr std::array run_costs = {RunCost::moves, RunCost::steps, RunCost::rounds};

/// One that an algorithm claims, in either form.
struct ClaimedBound {
  RunCost cost;
  std::string text;
  std::function<double(const GraphSize&)> limit;
};
/// Those for this daemon. `Claims::bound` comes first, if it is among them.
std::vector<ClaimedBound> bounds_under(const Algorithm& algorithm, Daemon daemon);
GraphSize measure_graph(const HostGraph& graph);
/// For nodes as bits: those, and their neighbours.
Word within_one_hop(const Adjacency& graph, Word nodes);

/// A small graph with its services and parameters.
struct SmallInstance {
  HostGraph graph;
  Services services{};
  std::vector<Value> parameters{};

  Network network() const { return network_of(graph, services, parameters); }
};

using GlobalState = std::vector<RuleModel::State>;

struct TraceStep {
  /// What led here, with nodes counted from 1.
  std::string action;
  GlobalState state;
};

struct Counterexample {
  Property property;
  std::string explanation;
  std::vector<TraceStep> trace;
};

struct SearchResult {
  /// At most one for each property.
  std::vector<Counterexample> failures;
  std::uint64_t states = 0;
  /// The most of each that any run takes, up to its first legitimate state. They mean nothing if there is a cycle.
  RunCosts worst{};
  bool has_cycle = false;
  /// If a move leads outside the declared states: one such, in words.
  std::string undeclared{};
  std::vector<TraceStep> worst_run{};
};

/// One instance. With `shown`, it gives a run with the most of that. Throws InputError if the search grows too large,
/// or a step is not deterministic.
SearchResult search_instance(const Algorithm& algorithm, const SmallInstance& instance, Daemon daemon,
                             std::optional<RunCost> shown = std::nullopt);
/// A cycle under stale reads in which every node steps and every copy is refreshed. For rules with
/// legitimate states, one through a state that is not.
std::optional<Counterexample> find_fair_cycle(const RuleModel& model, const SmallInstance& instance,
                                              std::uint64_t& states);

/// Whether the tracked kernel would pass over an enabled node in this state, or miss what one of its moves changes.
std::optional<Counterexample> find_tracking_fault(const RuleModel& model, const Network& graph,
                                                  const GlobalState& state,
                                                  const std::vector<Move<RuleModel::State>>& moves);

/// Each node's states.
std::vector<GlobalState> local_states(const RuleModel& model, const Network& graph);
/// Calls `visit` with every combination of them.
void for_each_state(const std::vector<GlobalState>& domains, const std::function<void(const GlobalState&)>& visit);

struct CheckOptions {
  Daemon daemon = Daemon::distributed;
  Node nodes = 4;
  /// Instead of all graphs: this one, or a sample of those with `nodes` nodes.
  std::optional<SmallInstance> given{};
  std::uint64_t samples = 0;
  std::uint64_t seed = 1;
  /// Whether to go on after a failure, and count them all.
  bool counts_all = false;
  double time_limit = 600;
  /// Without a given graph, each node is tried for a node that is not chosen here.
  ParameterChoice parameters{};
  /// The cost of which a worst run is wanted.
  std::optional<RunCost> shown{};
};

struct CheckReport {
  struct Line {
    Node nodes;
    std::string instances;
    std::uint64_t count = 0, states = 0, failing = 0;
    /// What the first claimed bound counts; and that bound on the instance with the worst run.
    RunCost leading = RunCost::moves;
    std::optional<double> bound{};
    RunCosts worst_costs{};
    bool has_cycle = false;

    std::uint64_t worst() const { return worst_costs[leading]; }
  };
  std::vector<Line> lines;
  /// The smallest failing instance, and how it fails.
  std::optional<SmallInstance> smallest;
  std::vector<Counterexample> failures;
  /// As in `SearchResult`, for the first instance that has one.
  std::string undeclared;
  /// If `shown` asks for it, and no search met a cycle.
  std::optional<SmallInstance> worst_instance;
  std::vector<TraceStep> worst_run;
};

/// Throws InputError, before searching, if the search is too large or makes no sense for these rules.
CheckReport check_rules(const Algorithm& algorithm, const CheckOptions& options);

}  // namespace ella::detail
