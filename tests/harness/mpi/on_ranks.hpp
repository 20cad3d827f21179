// What the tests of ranks share. They stay on this machine, and are skipped if MPI is not built.
#pragma once

#include <fmt/format.h>
#include <unistd.h>

#include <map>

#include "ella/harness/commands/builds.hpp"
#include "ella/harness/commands/launchers.hpp"
#include "ella/inputs/base/loopback.hpp"
#include "ella/results/row.hpp"
#include "tests/support.hpp"

namespace ella::detail {

inline const std::string mpi_binary = ella_binary() + "-mpi";
inline const std::string smpi_binary = ella_binary() + "-smpi";

inline std::size_t occurrences(const std::string& text, const std::string& part) {
  return (text.size() - replace_all(text, part, "").size()) / part.size();
}

class RankCommands : public InFolder {
 protected:
  Rows run(const std::string& suite, const Names& more, int expected_status = 0, const std::string& delay = "0") const {
    Names command = {"env",
                     "ELLA_MESSAGE_DELAY=" + delay,
                     ella_binary(),
                     "run",
                     file("suite.yaml", suite),
                     "-o",
                     path("rows.csv"),
                     "--overwrite",
                     "--quiet"};
    command.insert(command.end(), more.begin(), more.end());
    const ProcessResult result = run_process(command, "");
    EXPECT_EQ(result.status, expected_status) << result.errors;
    return read_result_files({path("rows.csv")});
  }

  static std::string suite_of(const std::string& settings, const std::string& graphs, const std::string& runs) {
    return fmt::format("repetitions: 1\nservices: {{count: 3}}\n{}\ngraphs: [{}]\nruns:\n{}", settings, graphs, runs);
  }

  /// In this test's folder, with the command in $ella.
  ProcessResult shell(const std::string& script) const {
    return run_process({"bash", "-c", fmt::format("cd '{}'; ella='{}'; {}", path(""), ella_binary(), script)}, "");
  }

  /// Every row has the counts and the graph of the same case in one process.
  void expect_counts_of_one_process(const std::string& suite, const Names& more, const std::string& delay = "0") const {
    const auto facts = [](const Row& row) {
      return std::tuple(row.status, row.moves, row.rounds, row.solution_size, row.graph_hash, row.edges,
                        row.max_degree);
    };
    std::map<std::string, Row> alone;
    for (const Row& row : run(suite, {})) alone[row.case_name()] = row;
    const Rows rows = run(suite, more, 0, delay);
    EXPECT_GE(rows.size(), alone.size());
    for (const Row& row : rows) {
      const std::string name = row.case_name();
      ASSERT_TRUE(row.is_on_ranks());
      EXPECT_EQ(facts(row), facts(alone.at(name.substr(0, name.find("/ranks:"))))) << name;
    }
  }
};

class OnRanks : public RankCommands {
 protected:
  // Only Open MPI 4 keeps to loopback by itself.
  void SetUp() override {
    if (access(mpi_binary.c_str(), X_OK) != 0) GTEST_SKIP() << "./run build mpi builds " << mpi_binary;
    if (!starts_with(probe_build(mpi_binary).value("mpi"), "Open MPI 4") && !confine_to_loopback())
      GTEST_SKIP() << "this MPI is tested in a network namespace: run ctest under unshare -r";
  }

  static std::string mpirun(int ranks) {
    return "OMP_NUM_THREADS=1 " + join(local_launcher(mpi_binary, ranks).words, " ") + " ";
  }
  /// For a shell that a launcher has started.
  static constexpr const char* own_rank = "${OMPI_COMM_WORLD_RANK:-$PMI_RANK}";
};

}  // namespace ella::detail
