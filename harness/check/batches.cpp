#include "ella/harness/check/batches.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "ella/harness/check/small_graphs.hpp"
#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/random.hpp"

namespace ella::detail {
namespace {

// In states, weighted by what the daemon makes one cost: a few minutes on two cores.
constexpr double most_check_work = 4e8;
// Services are varied exhaustively up to this, and sampled beyond it.
constexpr double most_service_work = 4e7;
// That many can be sifted for those in a problem's domain: all graphs of 7 nodes, twice over.
constexpr double most_sifted = 1 << 22;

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
  const std::string description = services == 0 ? "all graphs" : "all graphs with " + counted(services, "service");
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
      services == 0 ? "random graphs" : "random graphs with " + counted(services, "service");
  return {nodes, description, count, [=](std::uint64_t index) {
            Random random(mix(seed, nodes * 4 + services), Purpose::sample, index);
            const double density = 1.0 / nodes + random.real() * random.real();
            SmallInstance instance{graph_of_pairs(nodes, [&](int) { return random.real() < density; })};
            if (services > 0)
              instance.services = services_of_bits(nodes, services, [&](std::size_t) { return random.real() < 0.6; });
            return instance;
          }};
}

// A few graphs of middling density, to estimate the work on all.
Batch typical_instances(Node nodes) {
  return {nodes, "", 64, [=](std::uint64_t index) {
            Random random(0, Purpose::sample, index);
            return SmallInstance{graph_of_pairs(nodes, [&](int) { return random.below(2) == 0; })};
          }};
}

// Each instance once for every choice of the nodes that the user has left open.
Batch with_parameters(Batch batch, const ParameterList& declared, const ParameterChoice& chosen) {
  if (declared.empty()) return batch;
  const Node nodes = batch.nodes;
  std::vector<std::size_t> open;
  std::uint64_t choices = 1;
  for (std::size_t k = 0; k < declared.size(); ++k) {
    if (!declared[k].is_node || chosen.has(declared[k])) continue;
    open.push_back(k);
    choices *= nodes;
    batch.description += ", each " + declared[k].name;
  }
  batch.count *= static_cast<double>(choices);
  batch.make = [=, make = batch.make](std::uint64_t index) {
    SmallInstance instance = make(index / choices);
    instance.parameters = chosen.values(declared, instance.graph.adjacency(), Labels::consecutive(nodes, 1));
    for (const std::size_t k : open) instance.parameters[k] = static_cast<Value>(index % nodes), index /= nodes;
    return instance;
  };
  return batch;
}

Batch within_domain(Batch batch, const ProblemDefinition& problem) {
  if (!problem.is_in_domain) return batch;
  if (batch.count > most_sifted) {
    throw InputError(
        fmt::format("the search is too large: {:.1g} graphs to sift for those that pose {}; take fewer "
                    "--nodes, or one --graph",
                    batch.count, problem.name));
  }
  std::vector<std::uint64_t> kept;
  for (std::uint64_t index = 0; static_cast<double>(index) < batch.count; ++index) {
    if (problem.is_in_domain(batch.make(index).network())) kept.push_back(index);
  }
  return {batch.nodes, batch.description + ", in the domain", static_cast<double>(kept.size()),
          [kept, make = batch.make](std::uint64_t index) { return make(kept[index]); }};
}

double work_of(const Algorithm& algorithm, const SmallInstance& instance, Daemon daemon) {
  const HostGraph& graph = instance.graph;
  double states = 1;
  for (const GlobalState& domain : local_states(*algorithm.model, instance.network()))
    states *= static_cast<double>(domain.size());
  if (daemon == Daemon::stale) states = std::pow(states, graph.nodes());
  if (states > 1 << 25) return std::max(states, 2 * most_check_work);
  return states * (daemon == Daemon::stale         ? 2
                   : daemon == Daemon::distributed ? 1 + std::ldexp(1.0, static_cast<int>(graph.nodes())) / 32
                                                   : 1);
}

double mean_work(const Algorithm& algorithm, const Batch& batch, Daemon daemon) {
  const double tries = std::min(batch.count, 64.0);
  double total = 0;
  for (std::uint64_t k = 0; static_cast<double>(k) < tries; ++k) {
    const auto index = static_cast<std::uint64_t>(static_cast<double>(k) * batch.count / tries);
    total += work_of(algorithm, batch.make(index), daemon);
  }
  return total / std::max(tries, 1.0);
}

// Returns their work.
double add_batches_of_size(Node nodes, const Algorithm& algorithm, const CheckOptions& options,
                           std::vector<Batch>& batches) {
  const auto posed = [&](const Batch& batch) {
    return within_domain(with_parameters(batch, algorithm.all_parameters(), options.parameters), algorithm.problem);
  };
  const auto graphs = [&](std::size_t services) {
    return options.samples > 0 ? sampled_instances(nodes, services, static_cast<double>(options.samples), options.seed)
                               : every_instance(nodes, services);
  };
  const Batch plain = posed(graphs(0));
  if (plain.count == 0) return 0;
  const double each =
      mean_work(algorithm, algorithm.problem.is_in_domain ? plain : posed(typical_instances(nodes)), options.daemon);
  batches.push_back(plain);
  double work = plain.count * each;
  for (std::size_t services = 1; services <= 2 && algorithm.takes_services; ++services) {
    Batch batch = graphs(services);
    const double most = most_service_work * (options.daemon == Daemon::distributed ? 2 : 1);
    if (options.samples == 0 && batch.count * each > most) {
      const double samples = std::clamp(std::floor(most_service_work / 4 / each), 1.0, 25000.0);
      batch = sampled_instances(nodes, services, samples, options.seed);
    }
    work += batches.emplace_back(posed(batch)).count * each;
  }
  return work;
}

}  // namespace

std::vector<Batch> plan_batches(const Algorithm& algorithm, const CheckOptions& options) {
  std::vector<Batch> batches;
  double work = 0;
  if (options.given) {
    work = work_of(algorithm, *options.given, options.daemon);
    batches.push_back(
        {options.given->graph.nodes(), "the given graph", 1, [&](std::uint64_t) { return *options.given; }});
  }
  for (Node nodes = options.samples > 0 ? options.nodes : 1; nodes <= options.nodes && !options.given; ++nodes) {
    if (nodes == options.nodes || options.parameters.fits(algorithm.all_parameters(), Labels::consecutive(nodes, 1)))
      work += add_batches_of_size(nodes, algorithm, options, batches);
  }
  if (batches.empty()) {
    throw InputError(fmt::format("{} needs {}, and no graph of this search is that; take more --nodes, or one --graph",
                                 algorithm.problem.name, algorithm.problem.domain));
  }
  if (work > most_check_work) {
    throw InputError(
        fmt::format("the search is too large: about {:.1g} steps, where the limit is {:.1g}; take fewer --nodes, or a "
                    "--sample of the graphs",
                    work, most_check_work));
  }
  return batches;
}

}  // namespace ella::detail
