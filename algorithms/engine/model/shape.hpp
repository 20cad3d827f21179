#pragma once

#include "ella/inputs/base/types.hpp"

namespace ella::detail {

/// How the wide shape shared out its visits to nodes on lists.
struct VisitCounts {
  std::uint64_t all = 0;
  std::uint64_t by_one_team = 0;
  /// The most that one thread made in a row, going from each node to one that it had freed.
  std::uint32_t longest_run = 0;
};

/// How work is laid over threads. It never changes the rules.
struct Shape {
  /// A GPU's shape: a thread for each node, and vector lanes for each hub. Otherwise a few workers claim chunks.
  bool wide = false;
  int workers = 1;
  Node hub_degree = 63;
  /// Work of fewer steps than this stays on one thread, since starting the others would cost more.
  Offset serial_below = 32768;
  /// Nodes in a chunk, a multiple of 64; 0 lets the graph's size decide.
  Node chunk = 0;
  /// In the wide shape, one team takes a list of at most this many nodes, and goes on without another launch.
  Node most_for_one_team = 2048;
  /// For tests of the wide shape on a host. Unless it is 0, the threads of a launch run one by one in an order that
  /// helps them least: from the lowest id up if it is odd, and shuffled by this seed if it is even.
  std::uint64_t adversary = 0;
  /// For tests. In host memory; a run adds to it.
  VisitCounts* visits = nullptr;
  /// For tests of the wide shape on a host: the warps of a team, which meet at its barriers.
  int host_team_size = 1;
  /// Nor does one team take a list whose hubs are worth more arcs than this. All teams then do it sooner, launch and
  /// all.
  Node most_hub_arcs_for_one_team = 12288;

  /// The shape for the back end in use.
  static Shape native();
};

}  // namespace ella::detail
