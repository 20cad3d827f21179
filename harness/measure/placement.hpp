// Where a case runs: in one process, on ranks, or on the ranks of a simulated cluster.
#pragma once

#include <string>

#include "ella/algorithms/engine/distributed/bulk_settings.hpp"
#include "ella/inputs/base/text/words.hpp"
#include "ella/inputs/ranks/communicator.hpp"

namespace ella::detail {

enum class Partition { block, random, metis };

const std::string& name_of(Partition partition);
int parse_ranks(const std::string& text);
Partition parse_partition(const std::string& name);
/// With ns, us, ms or s. In seconds.
double parse_latency(const std::string& text);
/// With Mbps or Gbps, or MB/s or GB/s. In bytes a second.
double parse_bandwidth(const std::string& text);
std::uint64_t parse_superstep(const std::string& text);
std::uint64_t parse_check_every(const std::string& text);

/// Throws InputError if the command line asks for other ranks than the launcher has started, or simulates real ones.
void require_launched_as(const Communicator& communicator, const std::string& ranks, bool names_links);

struct Placement {
  /// 0 for one process, with its own kernels.
  int ranks = 0;
  Partition partition = Partition::block;
  /// All 0 unless the cluster is simulated.
  Links links{};
  BulkSettings bulk{};

  bool is_simulated() const { return links.latency > 0; }
  /// If either of the links' figures is set, or `is_wanted`, the cluster is simulated, and the other takes its default.
  void complete_links(bool is_wanted);
  /// Cases with the same key can run in one launch.
  std::string launch_key() const;
};

}  // namespace ella::detail
