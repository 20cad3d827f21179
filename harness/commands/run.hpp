// The parts of ella run.
#pragma once

#include "ella/harness/commands/commands.hpp"
#include "ella/harness/suite/benchmark_flags.hpp"
#include "ella/harness/suite/suite.hpp"

namespace ella::detail {

Names comma_list(const std::string& text);

/// The suite, with all that the command line changes or leaves out. With a communicator, it is for those ranks.
Suite plan_run(const RunArguments& arguments, const BenchmarkFlags& flags, const Registry& registry,
               const Communicator* communicator);

/// Kokkos starts once in a process, and so does MPI. So each back end, thread count and set of ranks gets a child.
struct ChildRun {
  std::string build;
  std::string binary;
  std::optional<int> threads;
  Placement placement{};
  /// False for a binary of another release.
  bool has_these_columns = true;
};

std::vector<ChildRun> plan_children(const Suite& suite, const std::string& backends);
/// They all append to `file`. Returns the rows of the suite's cases there.
Rows run_children(const std::vector<ChildRun>& children, const Suite& suite, const RunArguments& arguments,
                  const std::string& file);

}  // namespace ella::detail
