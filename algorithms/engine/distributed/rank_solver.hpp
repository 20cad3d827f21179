// What the harness knows of an algorithm that runs across ranks. Neither Kokkos nor MPI shows here.
#pragma once

#include <map>
#include <optional>

#include "ella/algorithms/engine/distributed/bulk_settings.hpp"
#include "ella/algorithms/engine/model/kernel_table.hpp"
#include "ella/algorithms/engine/model/solver.hpp"
#include "ella/inputs/ranks/part.hpp"

namespace ella::detail {

/// What guards may read of other ranks' nodes, beside states. A guard that reads more says so, and the harness then
/// starts again with that too. So no rule set has to declare how far it reads, and none pays for what it does not.
struct Reading {
  /// The row of a farthest ghost, or a node beyond.
  static constexpr std::uint32_t farther = 1;
  static constexpr std::uint32_t statuses = 2;
  static constexpr std::uint32_t counts = 4;
  /// Any node of the graph.
  static constexpr std::uint32_t anywhere = 8;
};

/// All of it outlives the solver.
struct RankContext {
  Communicator& communicator;
  const Part& part;
  /// The part's graph, with the services of its nodes, and the parameters.
  const Instance& instance;
  SolverOptions options;
  /// Which of `Reading::statuses` and `Reading::counts` the owners publish.
  std::uint32_t published = 0;
  BulkSettings bulk{};
};

/// This rank's share of a run. The harness adds up the shares.
struct RankOutcome {
  /// The status is the same on all ranks. The moves are this rank's.
  Outcome outcome{};
  /// Of `Reading`, the same on all ranks. If it is not 0, the run was given up.
  std::uint32_t missed = 0;
  std::uint64_t messages = 0;
  std::uint64_t bytes = 0;
  /// How long this rank waited for others.
  double wait_seconds = 0;
  /// For a library that builds its own graph within the call: the part of the run that was no set-up.
  std::optional<double> own_seconds{};
  double set_up_seconds = 0;
};

/// Every rank must call each member.
class RankSolver {
 public:
  RankSolver() = default;
  RankSolver(const RankSolver&) = delete;
  RankSolver& operator=(const RankSolver&) = delete;
  virtual ~RankSolver() = default;

  /// A state for each local node, the ghosts too.
  virtual void load(const Words& states) = 0;
  /// The limits are those of all ranks together. It returns as soon as this rank knows that the run is over.
  virtual RankOutcome run(const Limits& limits) = 0;
  /// After `run`, outside the time. No message is on its way when it returns.
  virtual void end_run() {}
  /// For each local node. Only those of the owned nodes count.
  virtual Words states() = 0;
};

/// What only the build with MPI has. Linking that fills this in.
struct RankPlugin {
  std::unique_ptr<Communicator> (*join_ranks)() = nullptr;
  bool is_simulator = false;
  /// The MPI that it was built with, such as Open MPI 4.1.4, and the path of that one's launcher.
  std::string (*library)() = nullptr;
  std::string launcher{};
  /// Each node's rank.
  Words (*partition_with_metis)(const HostGraph& graph, int ranks, std::uint64_t seed) = nullptr;
  /// Baselines from libraries that need MPI, by the name of their engine.
  std::map<std::string, RankFactory> baselines{};
};

RankPlugin& rank_plugin();

}  // namespace ella::detail
