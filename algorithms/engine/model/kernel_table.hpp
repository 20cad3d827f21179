// All the code that an algorithm has, in one table.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "ella/algorithms/engine/model/solver.hpp"

namespace ella::detail {

class DynamicSolver;
struct RepairContext;
class RankSolver;
struct RankContext;

using SolverFactory = std::function<std::unique_ptr<Solver>(const Instance&, const SolverOptions&)>;
/// The network is the context's, and is valid during this call alone.
using DynamicFactory =
    std::function<std::unique_ptr<DynamicSolver>(const RepairContext&, const Network&, const SolverOptions&)>;
/// It must call no other rank.
using RankFactory = std::function<std::unique_ptr<RankSolver>(const RankContext&)>;

/// In one process on a fixed graph, on a graph that changes, or across ranks. Each has its factory above.
enum class Mode { process, dynamic, ranks };

// GCC 14 warns that copying the variant could destroy a function that was never made, on a path that cannot be taken.
#pragma GCC diagnostic push
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
struct Engine {
  /// What results call it. Two algorithms have the same name here exactly if they share the code.
  std::string name;
  std::variant<SolverFactory, DynamicFactory, RankFactory> make;
  /// False if it may count several of the rules' moves as one.
  bool counts_every_move = true;

  // The rest is for a dynamic solver.
  /// About how many passes over all rows a whole run costs. The dearer that is, the more work it may do.
  Offset passes_of_a_run = 1;
  /// Whether it also repairs faults on a fixed graph much faster than the solver's own repair.
  bool is_best_for_faults = false;
  bool can_take_services = true;

  Mode mode() const { return static_cast<Mode>(make.index()); }
};
#pragma GCC diagnostic pop
using Engines = std::vector<Engine>;

struct KernelEntry {
  Schedule schedule;
  Kernel kernel;
  Engine engine;
};

class KernelTable {
 public:
  void add(Schedule schedule, Kernel kernel, Engine engine);
  /// The first that fits, or null. `tuned` is the tracked kernel where none was written by hand.
  const KernelEntry* find(Mode mode, Schedule schedule, Kernel kernel, bool has_services = false) const;
  bool has_any(Mode mode) const;

  const std::vector<KernelEntry>& entries() const { return entries_; }
  std::vector<KernelEntry>& entries() { return entries_; }

 private:
  std::vector<KernelEntry> entries_;
};

}  // namespace ella::detail
