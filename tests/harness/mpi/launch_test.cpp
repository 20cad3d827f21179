// Starting ranks, and ending them.
#include "tests/harness/mpi/on_ranks.hpp"

namespace ella::detail {
namespace {

class Launchers : public RankCommands {
 protected:
  std::string script(const std::string& name, const std::string& body) const {
    std::filesystem::permissions(file(name, "#!/bin/sh\n" + body + "\n"), std::filesystem::perms::owner_all);
    return path(name);
  }

  LaunchCommand launcher_that_answers(const std::string& version) const {
    return local_launcher(script("binary", "echo launcher: " + script("mpiexec", "echo '" + version + "'")), 3);
  }
};

TEST_F(Launchers, EachLibraryGetsItsOwnFlags) {
  const auto words = [&](const char* version) { return join(launcher_that_answers(version).words, " "); };
  EXPECT_THAT(words("mpiexec (OpenRTE) 4.1.4"),
              testing::AllOf(HasSubstr("--quiet"), HasSubstr("oob_tcp_if_include lo")));
  EXPECT_THAT(words("mpirun (Open MPI) 5.0.7"),
              testing::AllOf(HasSubstr("btl self,sm"), Not(HasSubstr("--quiet")), Not(HasSubstr("if_include"))));
  EXPECT_THAT(words("HYDRA build details:"),
              testing::EndsWith("mpiexec -launcher fork -hosts 127.0.0.1 -iface lo -n 3"));
  EXPECT_THAT(error_of([&] { words("slurm 23.11"); }), HasSubstr("set ELLA_MPIRUN"));
  EXPECT_EQ(launcher_that_answers("mpirun (Open MPI) 5.0.7").options.has_only_loopback, can_confine_to_loopback());
}

TEST_F(Launchers, AConfinedOneSeesOnlyLoopback) {
  if (!can_confine_to_loopback()) GTEST_SKIP() << "this system allows no network namespace";
  const std::string look = "grep -o '[0-9.]*[.][0-9]*' /proc/net/fib_trie >" + path("addresses");
  EXPECT_EQ(run_launcher({"sh", "-c", look}, {false, true}), 0);
  EXPECT_THAT(content_of(path("addresses")), testing::MatchesRegex("(127[.][0-9.]*\n)+"));
}

TEST_F(Launchers, CopiesWithoutMpiAreRefusedButNotOneTaskOrAJobArray) {
  const Names solve = {"solve", "path:nodes=5", "--algorithm=mis"};
  for (const char* variable : {"OMPI_COMM_WORLD_SIZE=2", "PMI_SIZE=2", "SLURM_STEP_NUM_TASKS=2"}) {
    const ProcessResult result = ella_with({variable}, {"run", "paper", "-o", path("r.csv")});
    EXPECT_THAT(result.errors, HasSubstr("a launcher has started 2 copies, and this binary has no MPI"));
    EXPECT_FALSE(std::filesystem::exists(path("r.csv")));
    EXPECT_EQ(ella_with({variable}, solve).status, 2);
    EXPECT_EQ(ella_with({variable, "ELLA_ALLOW_COPIES=1"}, solve).status, 0);
  }
  EXPECT_EQ(ella_with({"SLURM_STEP_NUM_TASKS=1", "SLURM_NTASKS=8"}, solve).status, 0);
  EXPECT_EQ(ella_with({"SLURM_ARRAY_TASK_COUNT=8", "SLURM_NTASKS=8"}, solve).status, 0);
  const std::string suite = file("s.yaml", suite_of("", "'path:nodes=5'", "  - {algorithm: mis}"));
  EXPECT_EQ(ella_with({"SLURM_STEP_NUM_TASKS=2"}, {"run", suite, "--shard=1/2"}).status, 0);
}

TEST_F(Launchers, CMakeLeavesOutALibraryThatIsBuiltForAnotherMpi) {
  file("libscript.so", "INPUT(libmpi.so.12)\n");
  file("check.cmake", fmt::format(R"(cmake_minimum_required(VERSION 3.21)
include("{}/cmake/MpiLibraries.cmake")
set(CMAKE_READELF readelf)
ella_check_same_mpi(libzoltan.so libopen.so first)
ella_check_same_mpi(libzoltan.so libother.so second)
ella_check_same_mpi(libzoltan.so libscript.so third)
message("[${{first}}] [${{second}}] [${{third}}]"))",
                                  source_folder()));
  const ProcessResult result = shell(
      "library() { c++ -shared -x c++ /dev/null -x none -Wl,--no-as-needed -o \"$@\"; }; "
      "library libopen.so -Wl,-soname,libmpi.so.40 && library libother.so -Wl,-soname,libmpich.so.12 && "
      "library libzoltan.so libopen.so && '" +
      cmake_program() + "' -P check.cmake");
  EXPECT_EQ(result.errors,
            "[] [it is built for libmpi.so.40, and this MPI is libmpich.so.12] [it is built for libmpi.so.40, and this "
            "MPI is libmpi.so.12]\n");
}

// No MPI would join ranks that were started with this variable alone.
TEST_F(OnRanks, CopiesUnderTheLauncherOfAnotherMpiAreRefused) {
  if (!confine_to_loopback()) GTEST_SKIP() << "a lone rank of some libraries listens on every interface";
  const bool is_open_mpi = starts_with(probe_build(mpi_binary).value("mpi"), "Open MPI");
  const std::string variables = is_open_mpi ? "PMI_SIZE=2 PMI_RANK=0" : "OMPI_COMM_WORLD_SIZE=2";
  const ProcessResult result = shell(variables + " $ella-mpi solve path:nodes=5 --algorithm mis");
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.errors, HasSubstr("as under the launcher of another MPI"));
}

TEST_F(OnRanks, AFailedWriteToStandardOutputIsAnError) {
  const std::string solve = "$ella solve path:nodes=300000 --algorithm mis --ids random --ranks 2";
  const ProcessResult result = shell(solve + " >/dev/full");
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.errors, HasSubstr("ella: standard output: cannot write: No space left"));
  EXPECT_EQ(shell(solve + " | head -1; echo ${PIPESTATUS[0]}").output, "node,value\n141\n");
}

TEST_F(OnRanks, StandardInputIsReadOnlyIfItIsNamed) {
  file("s.yaml", suite_of("", "'path:nodes=5'", "  - {algorithm: mis}"));
  EXPECT_EQ(shell("seq 3 | while read -r n; do $ella solve path:nodes=$n --algorithm mis --ranks 2 -o s.csv && "
                  "$ella run s.yaml --ranks 2 -o r$n.csv --quiet && echo $n; done")
                .output,
            "1\n2\n3\n");
  const ProcessResult piped =
      shell("seq 300000 | sed 's/.*/& 0/' | $ella solve - --algorithm mis --ranks 2 -o s.csv && wc -l <s.csv");
  EXPECT_EQ(piped.output, "300002\n") << piped.errors;
}

// Ctrl-C goes to the whole job, and `kill` to ella alone.
TEST_F(OnRanks, AfterASignalNoRankOrFileIsLeft) {
  file("s.yaml", "repetitions: 100000\nids: random\ngraphs: ['gnm:nodes=2000,edges=6000']\nruns: [{algorithm: mis}]\n");
  for (const auto& [signal, status] : {std::pair{"-INT -- -", "130"}, {"-TERM ", "143"}}) {
    const ProcessResult result = shell(fmt::format(R"sh(
      set -m; rm -f r.csv; mkdir -p tmp
      TMPDIR=$PWD/tmp $ella run s.yaml --ranks 2 -o r.csv --quiet & job=$!
      until [[ -f r.csv && $(wc -l <r.csv) -gt 3 ]] || ! kill -0 $job; do sleep 0.01; done
      ranks=$(grep -als "^$ella-mpi.@$PWD/tmp" /proc/[0-9]*/cmdline | cut -d/ -f3)
      shared=$(for rank in $ranks; do grep -o '/dev/shm/.*' /proc/$rank/maps; done)
      set +m; trap '' INT; kill {}$job; wait $job; echo status $? ranks $(wc -w <<<$ranks)
      for rank in $ranks; do grep -s ella /proc/$rank/cmdline; done
      ls -d $shared tmp/* 2>/dev/null)sh",
                                                   signal));
    EXPECT_EQ(result.output, fmt::format("status {} ranks 2\n", status)) << result.errors;
    EXPECT_GT(read_result_files({path("r.csv")}).size(), 2U);
  }
}

TEST_F(OnRanks, TheUsersLauncherKeepsTheUsersPinning) {
  file("launcher", "echo \"$OMP_PROC_BIND $OMP_PLACES $1 $2\"");
  EXPECT_EQ(shell("ELLA_MPIRUN='sh launcher' OMP_PROC_BIND=close OMP_PLACES=cores "
                  "$ella solve path:nodes=5 --algorithm mis --ranks 2")
                .output,
            "close cores -n 2\n");
  const ProcessResult real = shell(fmt::format("ELLA_MPIRUN='{}' $ella solve path:nodes=3 --algorithm mis --ranks 2",
                                               replace_all(mpirun(2), " -n 2 ", "")));
  EXPECT_EQ(real.output, "node,value\n1,1\n2,0\n3,1\n") << real.errors;
}

// On its smaller graphs, and once.
TEST_F(OnRanks, TheManualsExampleShowsWeakScaling) {
  const std::string page = content_of(source_folder() + "/docs/ranks.md");
  const std::size_t flag = page.find(" --ranks ");
  const std::size_t begin = page.rfind('\n', flag) + 1;
  const ProcessResult result =
      shell("$" + page.substr(begin, page.find('#', flag) - begin) +
            " --repetitions 1 --filter 'nodes=[248]0000,' && $ella report ranks.csv -o r.html");
  EXPECT_EQ(result.status, 0) << result.errors;
  EXPECT_THAT(content_of(path("r.html")), HasSubstr("the efficiency of weak scaling is"));
}

}  // namespace
}  // namespace ella::detail
