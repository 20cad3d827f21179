// ella list and ella backend.
#include <fmt/format.h>

#include "ella/algorithms/engine/backend/runtime.hpp"
#include "ella/algorithms/engine/distributed/rank_solver.hpp"
#include "ella/harness/check/check.hpp"
#include "ella/harness/commands/builds.hpp"
#include "ella/harness/commands/commands.hpp"
#include "ella/harness/measure/platform.hpp"
#include "ella/harness/suite/suite.hpp"
#include "ella/results/table.hpp"

namespace ella::detail {

int list_command(const Registry& registry) {
  Table algorithms{{"ALGORITHM", "PROBLEM", "SCHEDULES", "KERNELS", "BOUND", "NOTES"}};
  for (const Algorithm& algorithm : registry.all()) {
    const char* kernels = !algorithm.is_rule_set() ? "tuned"
                          : algorithm.has_status() ? "direct, tracked, tuned"
                                                   : "direct";
    const char* mark = algorithm.is_faulty ? "faulty: " : algorithm.needs_clean_start ? "clean start only: " : "";
    const std::string own =
        algorithm.parameters.empty() ? "" : "; parameters: " + parameter_names(algorithm.parameters);
    Names bounds = algorithm.bound.text.empty() ? Names() : Names{algorithm.bound.text};
    for (const RunBound& bound : algorithm.bounds) bounds.push_back(bound.text + " " + name_of(bound.cost));
    algorithms.rows.push_back({algorithm.name, algorithm.problem.name, schedule_list(algorithm), kernels,
                               bounds.empty() ? "-" : join(bounds), mark + algorithm.summary + own});
  }
  Table problems{{"PROBLEM", "SIZE IN", "BETTER", "PARAMETERS", "NEEDS"}};
  for (const ProblemDefinition& problem : registry.problems()) {
    problems.rows.push_back({problem.name, problem.quality.unit, name_of(problem.quality.better),
                             parameter_names(problem.parameters),
                             problem.domain.empty() ? "any graph" : problem.domain});
  }
  Table family_list{{"FAMILY", "PARAMETERS", "NOTES"}};
  for (FamilyInfo family : families()) {
    family.parameters.insert(family.parameters.begin(), "nodes");
    family_list.rows.push_back({family.name, join(family.parameters), family.description});
  }
  const Registry bundled;  // A user's algorithm may have taken a name that a suite uses.
  Table suites{{"SUITE", "CASES", "NOTES"}};
  for (const auto& [name, text] : bundled_suites()) {
    ByteSource source(name, text);
    const Suite suite = read_suite(source, "", bundled);
    suites.rows.push_back({name, std::to_string(suite.cases.size()), suite.description});
  }
  Table backends{{"BACK END", "BINARY"}};
  for (const auto& [name, path] : find_builds()) backends.rows.push_back({name, path});
  fmt::print("{}\n{}\n{}\n{}\n{}", algorithms.text(), problems.text(), family_list.text(), suites.text(),
             backends.text());
  return exit_ok;
}

int backend_command() {
  const BackendScope backend;
  const Row row = platform_row();
  fmt::print("backend: {}\ndevice: {}\nthreads: {}\ncompiler: {}\nkokkos: {}\nflags: {}\nbinding: {}\n", row.backend,
             row.device, row.threads, row.compiler, row.kokkos, row.flags, row.binding);
  if (!row.gpus.empty()) fmt::print("gpu: {}\n", row.gpus);
  if (const RankPlugin& plugin = rank_plugin(); plugin.library != nullptr)
    fmt::print("mpi: {}\nlauncher: {}\n", plugin.library(), plugin.launcher);
  fmt::print("columns: {}\n", column_count());
  return exit_ok;
}

}  // namespace ella::detail
