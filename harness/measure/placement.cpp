#include "ella/harness/measure/placement.hpp"

#include <fmt/format.h>

namespace ella::detail {
namespace {

const Names& partition_names() {
  static const Names names = {"block", "random", "metis"};
  return names;
}

using Units = std::vector<std::pair<std::string_view, double>>;

double parse_with_unit(const char* what, std::string_view text, const Units& units, double least, double most) {
  Names names;
  text = trim(text);
  for (const auto& [unit, worth] : units) {
    names.emplace_back(unit);
    const auto number =
        ends_with(text, unit) ? parse_real(trim(text.substr(0, text.size() - unit.size()))) : std::nullopt;
    if (number && *number * worth >= least && *number * worth <= most) return *number * worth;
    if (number) throw InputError(fmt::format("the {} {} is out of range", what, quote(text)));
  }
  throw InputError(fmt::format("the {} must be a number with one of {}, not {}", what, join(names), quote(text)));
}

}  // namespace

const std::string& name_of(Partition partition) { return partition_names()[static_cast<std::size_t>(partition)]; }
Partition parse_partition(const std::string& name) {
  return static_cast<Partition>(choose("partition", name, partition_names()));
}

int parse_ranks(const std::string& text) {
  constexpr std::uint64_t most = 1'000'000;
  const std::uint64_t ranks = parse_count("the ranks", text);
  if (ranks == 0 || ranks > most) throw InputError(fmt::format("the ranks must be from 1 to {}, not {}", most, ranks));
  return static_cast<int>(ranks);
}

double parse_latency(const std::string& text) {
  return parse_with_unit("latency", text, {{"ns", 1e-9}, {"us", 1e-6}, {"µs", 1e-6}, {"ms", 1e-3}, {"s", 1}}, 1e-9,
                         100);
}

double parse_bandwidth(const std::string& text) {
  return parse_with_unit("bandwidth", text, {{"Mbps", 1e6 / 8}, {"Gbps", 1e9 / 8}, {"MB/s", 1e6}, {"GB/s", 1e9}}, 1e3,
                         1e15);
}

std::uint64_t parse_superstep(const std::string& text) { return parse_count("the superstep", text); }

std::uint64_t parse_check_every(const std::string& text) {
  // A limit ends a run only at a test.
  constexpr std::uint64_t most = 1024;
  const std::uint64_t exchanges = parse_count("the exchanges between tests for the end", text);
  if (exchanges == 0 || exchanges > most)
    throw InputError(
        fmt::format("the exchanges between tests for the end must be from 1 to {}, not {}", most, exchanges));
  return exchanges;
}

void require_launched_as(const Communicator& communicator, const std::string& ranks, bool names_links) {
  if (!ranks.empty() && trim(ranks) != std::to_string(communicator.size()))
    throw InputError(fmt::format("--ranks is {}, but the launcher has started {}; leave one of the two out", ranks,
                                 communicator.size()));
  if (names_links && communicator.links().latency == 0)
    throw InputError("--latency and --bandwidth are for a simulated cluster, and these ranks are real");
}

void Placement::complete_links(bool is_wanted) {
  if (!is_wanted && links.latency == 0 && links.bandwidth == 0) return;
  if (links.latency == 0) links.latency = parse_latency("25us");
  if (links.bandwidth == 0) links.bandwidth = parse_bandwidth("10Gbps");
  ranks = larger(ranks, 1);
}

std::string Placement::launch_key() const {
  return fmt::format("{}:{:.6g}:{:.6g}", ranks, links.latency, links.bandwidth);
}

}  // namespace ella::detail
