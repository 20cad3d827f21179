// Searching the instances of a check in parallel.
#include "ella/harness/check/check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <mutex>

#include "ella/harness/check/batches.hpp"
#include "ella/harness/measure/stopwatch.hpp"
#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/parallel.hpp"

namespace ella::detail {
namespace {

void require_checkable(const Algorithm& algorithm, const CheckOptions& options) {
  if (!algorithm.model) throw InputError(algorithm.name + " is not a set of rules, so there is nothing to check");
  if (options.daemon == Daemon::stale && algorithm.model->writes_others) {
    throw InputError("the stale daemon needs rules that write only their own node's state, and a move of " +
                     algorithm.name + " writes others");
  }
  if (options.daemon == Daemon::stale && algorithm.model->throws_dice)
    throw InputError("the stale daemon cannot check rules that throw dice; the other three can");
  if (options.daemon == Daemon::stale && options.shown) throw InputError("under the stale daemon, no run is the worst");
  const Node nodes = options.given ? options.given->graph.nodes() : options.nodes;
  const Node most = options.daemon == Daemon::stale ? 7 : RuleModel::most_nodes;
  if (nodes == 0) throw InputError("a check needs at least one node");
  if (nodes > most)
    throw InputError(fmt::format("the search is too large: {} nodes, where this daemon takes at most {}", nodes, most));
}

void run_batch(const Algorithm& algorithm, const Batch& batch, const CheckOptions& options, const Stopwatch& watch,
               CheckReport& report) {
  CheckReport::Line line{batch.nodes, batch.description};
  const std::vector<ClaimedBound> bounds = bounds_under(algorithm, options.daemon);
  line.leading = bounds.empty() ? RunCost::moves : bounds[0].cost;
  // Threads finish in any order, so ties go to the first instance.
  std::pair<std::uint32_t, std::size_t> worst_shown{0, 0};
  std::pair<std::size_t, std::string> undeclared{SIZE_MAX, ""};
  const auto count = static_cast<std::size_t>(batch.count);
  const bool may_record = !report.smallest;
  std::atomic<std::size_t> first_failing{count};
  std::mutex guard;
  for_blocks("ella::check", count, count > 4096 ? 64 : 1, [&](std::size_t begin, std::size_t end) {
    for (std::size_t index = begin; index < end && (options.counts_all || index < first_failing); ++index) {
      if (watch.seconds() > options.time_limit) {
        throw InputError(
            fmt::format("the search is too large for {} s: it got to the graphs of {} nodes; --time-limit allows more",
                        options.time_limit, batch.nodes));
      }
      const SmallInstance instance = batch.make(index);
      const SearchResult result = search_instance(algorithm, instance, options.daemon);
      const std::lock_guard<std::mutex> lock(guard);
      ++line.count;
      line.states += result.states;
      line.failing += result.failures.empty() ? 0 : 1;
      if (!bounds.empty() && result.worst[line.leading] >= line.worst()) {
        const double bound = bounds[0].limit(measure_graph(instance.graph));
        line.bound = result.worst[line.leading] > line.worst() ? bound : std::min(line.bound.value_or(bound), bound);
      }
      for (const RunCost cost : run_costs)
        line.worst_costs[cost] = std::max(line.worst_costs[cost], result.worst[cost]);
      line.has_cycle |= result.has_cycle;
      if (options.shown) worst_shown = std::max(worst_shown, {result.worst[*options.shown], count - index});
      if (!result.undeclared.empty()) undeclared = std::min(undeclared, {index, result.undeclared});
      if (result.failures.empty() || index > first_failing) continue;
      first_failing = index;
      if (may_record) report.smallest = instance, report.failures = result.failures;
    }
  });
  const auto is_worse = [&](const CheckReport::Line& other) {
    return other.worst_costs[*options.shown] > worst_shown.first;
  };
  if (options.shown && line.count > 0 && std::none_of(report.lines.begin(), report.lines.end(), is_worse))
    report.worst_instance = batch.make(count - worst_shown.second);
  if (report.undeclared.empty()) report.undeclared = undeclared.second;
  report.lines.push_back(line);
}

}  // namespace

const Names& daemon_names() {
  static const Names names = {"central", "distributed", "synchronous", "stale"};
  return names;
}

const Names& cost_names() {
  static const Names names = {"moves", "steps", "rounds"};
  return names;
}

const std::string& name_of(Property property) {
  static const Names names = {"final states are optimal",
                              "optimal states are silent",
                              "feasible states stay feasible",
                              "an enabled node never has status 0",
                              "the tracked kernel notices every change",
                              "what keeps a node at rest lies within rest_radius",
                              "legitimate states are optimal",
                              "legitimate states stay legitimate (closure)",
                              "no run stops before it is legitimate",
                              "no legitimate state is a deadlock",
                              "every run ends",
                              "every run becomes legitimate (convergence)",
                              "runs are within the bound"};
  return names[static_cast<std::size_t>(property)];
}

CheckReport check_rules(const Algorithm& algorithm, const CheckOptions& options) {
  require_checkable(algorithm, options);
  const std::vector<Batch> batches = plan_batches(algorithm, options);
  CheckReport report;
  const Stopwatch watch;
  for (const Batch& batch : batches) {
    if (!report.smallest || options.counts_all) run_batch(algorithm, batch, options, watch, report);
  }
  if (std::any_of(report.lines.begin(), report.lines.end(), std::mem_fn(&CheckReport::Line::has_cycle)))
    report.worst_instance.reset();
  if (report.worst_instance)
    report.worst_run = search_instance(algorithm, *report.worst_instance, options.daemon, options.shown).worst_run;
  return report;
}

}  // namespace ella::detail
