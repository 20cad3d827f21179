// Which instances a check takes, and running them in parallel.
#include "ella/harness/check/check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <mutex>

#include "ella/harness/check/small_graphs.hpp"
#include "ella/harness/stopwatch.hpp"
#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/parallel.hpp"
#include "ella/inputs/base/random.hpp"

namespace ella::detail {
namespace {

// In states, weighted by what the daemon makes one cost: a few minutes on two cores.
constexpr double most_check_work = 4e8;
// Services are varied exhaustively up to this, and sampled beyond it.
constexpr double most_service_work = 4e7;

struct Batch {
  Node nodes;
  std::string description;
  double count;
  std::function<SmallInstance(std::uint64_t)> make;
};

Services services_of_bits(Node nodes, std::size_t count, const std::function<bool(std::size_t)>& bit) {
  Services services(nodes, count);
  std::size_t place = 0;
  for (Node i = 0; i < nodes; ++i) {
    for (std::size_t service = 0; service < count; ++service) {
      if (bit(place++)) services.add_service(i, service);
      if (bit(place++)) services.add_demand(i, service);
    }
  }
  return services;
}

// `services` is 0 for the plain problem.
Batch every_instance(Node nodes, std::size_t services) {
  const std::size_t service_bits = 2 * services * nodes;
  const std::string description =
      services == 0 ? "all graphs" : fmt::format("all graphs with {} service{}", services, services > 1 ? "s" : "");
  return {nodes, description, std::ldexp(1.0, pair_count(nodes) + static_cast<int>(service_bits)),
          [=](std::uint64_t index) {
            SmallInstance instance{graph_of_mask(nodes, mask_by_rank(pair_count(nodes), index >> service_bits))};
            if (services > 0)
              instance.services =
                  services_of_bits(nodes, services, [&](std::size_t place) { return (index >> place & 1) != 0; });
            return instance;
          }};
}

// Sparse graphs are favoured, since far-reaching faults need long paths.
Batch sampled_instances(Node nodes, std::size_t services, double count, std::uint64_t seed) {
  const std::string description =
      services == 0 ? "random graphs"
                    : fmt::format("random graphs with {} service{}", services, services > 1 ? "s" : "");
  return {nodes, description, count, [=](std::uint64_t index) {
            Random random(mix(seed, nodes * 4 + services), Purpose::sample, index);
            const double density = 1.0 / nodes + random.real() * random.real();
            SmallInstance instance{graph_of_pairs(nodes, [&](int) { return random.real() < density; })};
            if (services > 0)
              instance.services = services_of_bits(nodes, services, [&](std::size_t) { return random.real() < 0.6; });
            return instance;
          }};
}

double work_of(const Algorithm& algorithm, const HostGraph& graph, Daemon daemon) {
  double states = 1;
  for (const GlobalState& domain : local_states(*algorithm.model, graph.adjacency()))
    states *= static_cast<double>(domain.size());
  if (daemon == Daemon::stale) states = std::pow(states, graph.nodes());
  if (states > 1 << 25) return std::max(states, 2 * most_check_work);
  return states * (daemon == Daemon::stale         ? 2
                   : daemon == Daemon::distributed ? 1 + std::ldexp(1.0, static_cast<int>(graph.nodes())) / 32
                                                   : 1);
}

double mean_work(const Algorithm& algorithm, Node nodes, Daemon daemon) {
  constexpr int tries = 64;
  double total = 0;
  for (int k = 0; k < tries; ++k) {
    Random random(0, Purpose::sample, static_cast<std::uint64_t>(k));
    total += work_of(algorithm, graph_of_pairs(nodes, [&](int) { return random.below(2) == 0; }), daemon);
  }
  return total / tries;
}

std::vector<Batch> plan_batches(const Algorithm& algorithm, const CheckOptions& options, double& work) {
  if (options.given) {
    work = work_of(algorithm, options.given->graph, options.daemon);
    return {{options.given->graph.nodes(), "the given graph", 1, [&](std::uint64_t) { return *options.given; }}};
  }
  std::vector<Batch> batches;
  for (Node nodes = options.samples > 0 ? options.nodes : 1; nodes <= options.nodes; ++nodes) {
    const double each = mean_work(algorithm, nodes, options.daemon);
    for (std::size_t services = 0; services <= (algorithm.takes_services ? 2U : 0U); ++services) {
      Batch batch = every_instance(nodes, services);
      if (options.samples > 0) {
        batch = sampled_instances(nodes, services, static_cast<double>(options.samples), options.seed);
      } else if (services > 0 &&
                 batch.count * each > most_service_work * (options.daemon == Daemon::distributed ? 2 : 1)) {
        batch = sampled_instances(nodes, services, std::clamp(std::floor(most_service_work / 4 / each), 1.0, 25000.0),
                                  options.seed);
      }
      work += batch.count * each;
      batches.push_back(batch);
    }
  }
  return batches;
}

void require_checkable(const Algorithm& algorithm, const CheckOptions& options) {
  if (!algorithm.model) throw InputError(algorithm.name + " is not a set of rules, so there is nothing to check");
  if (options.daemon == Daemon::stale && algorithm.model->writes_others) {
    throw InputError("the stale daemon needs rules that write only their own node's state, and a move of " +
                     algorithm.name + " writes others");
  }
  const Node nodes = options.given ? options.given->graph.nodes() : options.nodes;
  const Node most = options.daemon == Daemon::stale ? 7 : RuleModel::most_nodes;
  if (nodes == 0) throw InputError("a check needs at least one node");
  if (nodes > most)
    throw InputError(fmt::format("the search is too large: {} nodes, where this daemon takes at most {}", nodes, most));
}

void run_batch(const Algorithm& algorithm, const Batch& batch, const CheckOptions& options, const Stopwatch& watch,
               CheckReport& report) {
  CheckReport::Line line{batch.nodes, batch.description, 0, 0, 0, 0, std::nullopt};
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
      if (algorithm.bound.limit != nullptr && result.worst >= line.worst) {
        const double bound = algorithm.bound.limit(batch.nodes, static_cast<double>(instance.graph.edges()));
        line.bound = result.worst > line.worst ? bound : std::min(line.bound.value_or(bound), bound);
      }
      line.worst = std::max(line.worst, result.worst);
      if (result.failures.empty() || index > first_failing) continue;
      first_failing = index;
      if (may_record) report.smallest = instance, report.failures = result.failures;
    }
  });
  report.lines.push_back(line);
}

}  // namespace

const Names& daemon_names() {
  static const Names names = {"central", "distributed", "synchronous", "stale"};
  return names;
}

const std::string& name_of(Property property) {
  static const Names names = {"final states are optimal",
                              "optimal states are silent",
                              "feasible states stay feasible",
                              "an enabled node never has status 0",
                              "the tracked kernel notices every change",
                              "every run ends",
                              "runs are within the bound"};
  return names[static_cast<std::size_t>(property)];
}

CheckReport check_rules(const Algorithm& algorithm, const CheckOptions& options) {
  require_checkable(algorithm, options);
  double work = 0;
  const std::vector<Batch> batches = plan_batches(algorithm, options, work);
  if (work > most_check_work) {
    throw InputError(
        fmt::format("the search is too large: about {:.1g} steps, where the limit is {:.1g}; take fewer --nodes, or a "
                    "--sample of the graphs",
                    work, most_check_work));
  }
  CheckReport report;
  const Stopwatch watch;
  for (const Batch& batch : batches) {
    if (!report.smallest || options.counts_all) run_batch(algorithm, batch, options, watch, report);
  }
  return report;
}

}  // namespace ella::detail
