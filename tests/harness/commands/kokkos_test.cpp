// The command as a Kokkos program: its flags, its threads, its tools, and the other builds beside it.
#include <set>

#include "ella/algorithms/engine/backend/runtime.hpp"
#include "ella/harness/measure/platform.hpp"
#include "ella/inputs/base/cores.hpp"
#include "ella/results/row.hpp"
#include "tests/support.hpp"

namespace ella::detail {
namespace {

class KokkosProgram : public InFolder {
 protected:
  std::string suite(const std::string& runs = "{algorithm: mis}", const std::string& graph = "path:nodes=50") const {
    return file("s.yaml", "repetitions: 3\ngraphs: ['" + graph + "']\nruns: [" + runs + "]\n");
  }
  Rows rows_of(const ProcessResult& result) const {
    EXPECT_EQ(result.status, 0) << result.errors;
    return read_result_files({file("rows.csv", result.output)});
  }
  static bool counts_host_threads() { return has_cpu_shape() && has_threads(); }
};

TEST_F(KokkosProgram, TakesTheNumberOfThreadsInEverySpelling) {
  if (!counts_host_threads()) GTEST_SKIP();
  const auto threads = [&](const Names& variables, Names flags) {
    flags.insert(flags.begin(), {"run", suite()});
    return rows_of(ella_with(variables, flags)).at(0).threads;
  };
  EXPECT_EQ(threads({}, {"--kokkos-num-threads=3"}), 3U);
  EXPECT_EQ(threads({"KOKKOS_NUM_THREADS=5"}, {"--kokkos-threads=3"}), 3U);
  EXPECT_EQ(threads({"KOKKOS_NUM_THREADS=5"}, {"--threads=3"}), 3U);
  EXPECT_EQ(threads({"KOKKOS_NUM_THREADS=5", "OMP_NUM_THREADS=3"}, {}), 5U);
  EXPECT_EQ(threads({"OMP_NUM_THREADS=3,2"}, {}), 3U);
  EXPECT_EQ(threads({"-u", "OMP_NUM_THREADS"}, {}), static_cast<std::uint64_t>(usable_core_count()));
  EXPECT_EQ(threads({"OMP_THREAD_LIMIT=1"}, {}), 1U);
  EXPECT_EQ(threads({"OMP_DYNAMIC=true"}, {"--threads=9"}), 9U);
  EXPECT_EQ(threads({"OMP_MAX_ACTIVE_LEVELS=0"}, {"--threads=3"}), 3U);
  const ProcessResult limited = ella_with({"OMP_THREAD_LIMIT=1"}, {"run", suite(), "--threads=2"});
  EXPECT_EQ(limited.status, 2);
  EXPECT_THAT(limited.errors, HasSubstr("OMP_THREAD_LIMIT allows 1"));
}

TEST_F(KokkosProgram, WarnsOfMoreThreadsThanCores) {
  const std::string too_many = "--threads=" + std::to_string(usable_core_count() + 1);
  EXPECT_THAT(ella({"info", "path:nodes=5", too_many}).errors, testing::StartsWith("warning: "));
  EXPECT_EQ(ella({"info", "path:nodes=5", too_many, "--kokkos-disable-warnings"}).errors, "");
  EXPECT_EQ(ella({"info", "path:nodes=5", "--threads=1"}).errors, "");
}

TEST_F(KokkosProgram, ChecksItsFlags) {
  for (const auto& [flag, cause] : {std::pair{"--kokkos-num-thread=2", "--kokkos-num-threads"},
                                    {"--kokkos-num-threads=0", "from 1"},
                                    {"--kokkos-device-id", "needs a value"},
                                    {"--kokkos-map-device-id-by=age", "mpi_rank"},
                                    {"--kokkos-tune-internals=maybe", "true or false"},
                                    {"--kokkos-tools-libs=/no/such.so", "/no/such.so"}}) {
    const ProcessResult result = ella({"backend", flag});
    EXPECT_EQ(result.status, 2) << flag;
    EXPECT_THAT(result.errors, HasSubstr(cause));
  }
  EXPECT_THAT(ella({"--kokkos-help"}).output, HasSubstr("--kokkos-device-id=N"));
  const ProcessResult shown = ella({"--kokkos-device-id=0", "run", suite(), "--kokkos-print-configuration"});
  EXPECT_EQ(rows_of(shown).size(), 3U);
  EXPECT_THAT(shown.errors, HasSubstr("KOKKOS_ENABLE"));
}

TEST_F(KokkosProgram, PinsEachThreadToACoreOfItsOwn) {
  if (!counts_host_threads() || usable_core_count() < 2) GTEST_SKIP();
  // It waits for its changes, so its threads are there to be looked at once it has answered the first.
  const std::string script =
      R"(coproc { exec env "${@:2}" "$1" follow path:nodes=9 --algorithm mis --threads 2 --changes -; }
    echo '+ 1 3' >&"${COPROC[1]}"; read -r -u "${COPROC[0]}"
    cat /proc/"$COPROC_PID"/task/*/status | grep Cpus_allowed_list | grep -v '[-,]' | sort -u | wc -l)";
  const auto single_cores = [&](const std::string& policy) {
    return run_process({"bash", "-c", script, "bash", ella_binary(), "OMP_PLACES=threads", "OMP_PROC_BIND=" + policy},
                       "")
        .output;
  };
  EXPECT_EQ(single_cores("spread"), "2\n");
  EXPECT_EQ(single_cores("false"), "0\n");
  EXPECT_EQ(rows_of(ella_with({"OMP_PROC_BIND=spread", "OMP_PLACES=cores"}, {"run", suite()})).at(0).binding,
            "spread:cores");
  EXPECT_EQ(rows_of(ella_with({"OMP_PROC_BIND=false"}, {"run", suite()})).at(0).binding, "none");
}

TEST_F(KokkosProgram, RowsSayHowManyThreadsWorked) {
  if (!counts_host_threads()) GTEST_SKIP();
  const auto workers = [&](const std::string& run, const std::string& graph) {
    const Row row = rows_of(ella({"run", suite(run, graph), "--threads=2"})).at(0);
    EXPECT_THAT(row.flags, HasSubstr("-ffp-contract=off"));
    return row.workers;
  };
  EXPECT_EQ(workers("{algorithm: mis}", "gnm:nodes=10000,edges=20000"), 1U);
  EXPECT_EQ(workers("{algorithm: mis, schedule: lockstep}", "gnm:nodes=10000,edges=20000"), 2U);
  EXPECT_EQ(workers("{algorithm: mis, shape: wide}", "gnm:nodes=10000,edges=20000"), 2U);
  EXPECT_EQ(workers("{algorithm: mis}", "gnm:nodes=100000,edges=200000"), 2U);
  EXPECT_EQ(workers("{algorithm: greedy-mis}", "gnm:nodes=100000,edges=200000"), 1U);
}

TEST_F(KokkosProgram, TheStreamReadsEveryArc) {
  if (!has_cpu_shape()) GTEST_SKIP() << "too large for a simulator";
  const Row row =
      rows_of(ella({"run", suite("{algorithm: greedy-mis}", "gnm:nodes=5000,edges=500000"), "--threads=1"})).at(0);
  EXPECT_GT(row.stream_seconds, 4e-6) << "no core reads 4 MB at a terabyte a second";
}

TEST_F(KokkosProgram, AToolSeesEachCaseItsPhasesAndItsKernelsEvenOnOneThread) {
  std::string runs = "{algorithm: mis, start: ['churn:2', 'repair:2']}, {algorithm: mis, kernel: [direct, tracked]}";
  for (const Method& method : hand_tuned_methods()) {
    if (!method.algorithm->is_faulty && method.schedule != Schedule::stale)
      runs += ", {algorithm: " + method.algorithm->name + ", schedule: " + name_of(method.schedule) + ", force: true}";
  }
  const ProcessResult result =
      ella_with({"KOKKOS_TOOLS_LIBS=" + tool_library()},
                {"run", suite(runs, "gnm:nodes=60,edges=120"), "--threads=1", "--repetitions=1"});
  Names open;
  std::set<std::string> with_timed_kernels;
  std::set<std::string> regions;
  int running = 0;
  std::istringstream events(result.errors);
  for (std::string line; std::getline(events, line);) {
    if (starts_with(line, "tool: push ")) regions.insert(open.emplace_back(line.substr(11)));
    if (line == "tool: pop") open.pop_back();
    running += starts_with(line, "tool: kernel ") ? 1 : line == "tool: end" ? -1 : 0;
    if (starts_with(line, "tool: kernel ") && open.size() == 2 && open[1] == "ella::timed")
      with_timed_kernels.insert(open[0]);
  }
  std::set<std::string> cases;
  for (const Row& row : read_result_files({file("rows.csv", result.output.substr(result.output.find("schema,")))}))
    cases.insert(row.case_name());
  EXPECT_EQ(with_timed_kernels, cases);
  EXPECT_THAT(regions,
              testing::IsSupersetOf({"ella::load", "ella::prepare", "ella::warm_up", "ella::reset", "ella::verify"}));
  EXPECT_THAT(open, testing::IsEmpty());
  EXPECT_EQ(running, 0);
}

TEST_F(KokkosProgram, AToolGetsItsArgumentsInAChildToo) {
  const std::string flag = "--kokkos-tools-libs=" + tool_library();
  EXPECT_THAT(ella({"run", suite(), "--backends", build_name(), flag, "--kokkos-tools-args=deep"}).errors,
              testing::AllOf(HasSubstr("tool: argument deep"), HasSubstr("tool: push ella::timed")));
  EXPECT_THAT(ella({flag, "--kokkos-tools-help"}).output, HasSubstr("tool: help"));
}

TEST_F(KokkosProgram, GoogleBenchmarksJsonIsStrictAndNamesTheBuild) {
  ella({"run", suite("{algorithm: mis, start: 'churn:1'}"), "--benchmark_out=" + path("b.json")});
  EXPECT_THAT(content_of(path("b.json")),
              testing::AllOf(HasSubstr("\"aggregate_name\": \"cv\""), Not(HasSubstr("NaN")), Not(HasSubstr("Infinity")),
                             HasSubstr("\"backend\": \"" + backend_name() + '"'),
                             HasSubstr("\"commit\": \"" + ella_commit() + '"')));
}

TEST_F(KokkosProgram, ResumesOnlyTheRowsOfItsOwnBuild) {
  const Names command = {"run", suite(), "-o", path("out.csv"), "--resume"};
  ella(command);
  const auto rows_after_changing = [&](const std::string& old, const std::string& replacement) {
    file("out.csv", replace_all(content_of(path("out.csv")), old, replacement));
    ella(command);
    return read_result_files({path("out.csv")}).size();
  };
  EXPECT_EQ(rows_after_changing(compiler_name(), "another 1.0"), 6U);
  EXPECT_EQ(rows_after_changing("-ffp-contract=off", "-ffast-math"), 9U);
  EXPECT_EQ(rows_after_changing(kernel_flags(), ""), 9U);
}

TEST_F(KokkosProgram, FindsTheBuildsOfItsCheckoutAndLetsThemTakeTurns) {
  for (const std::string tree : {"own", "mine", "foreign", "sanitize"}) {
    std::filesystem::create_directory(path(tree));
    if (tree != "sanitize") file(tree + "/ella-checkout.txt", tree == "foreign" ? "/there\n" : "/here\n");
    if (tree == "own") continue;
    std::filesystem::permissions(
        file(tree + "/ella", "#!/bin/sh\necho ran " + tree + " >&2\nexec '" + ella_binary() + "' \"$@\"\n"),
        std::filesystem::perms::owner_all);
  }
  std::filesystem::copy_file(ella_binary(), path("own/ella"));
  EXPECT_THAT(run_process({path("own/ella"), "list"}, "").output,
              testing::AllOf(HasSubstr("mine/ella"), Not(HasSubstr("foreign")), Not(HasSubstr("sanitize/"))));
  const ProcessResult result = run_process({path("own/ella"), "run", suite(), "--backends", "all"}, "");
  EXPECT_THAT(result.errors,
              testing::ContainsRegex("turn 1 of 3.*ran mine.*turn 2 of 3.*ran mine.*turn 3 of 3.*ran mine"));
  EXPECT_EQ(rows_of(result).size(), 3U);  // The two are one platform.
  const ProcessResult unbuilt = run_process({path("own/ella"), "run", suite(), "--backends", "hpx"}, "");
  EXPECT_EQ(unbuilt.status, 2);
  EXPECT_THAT(unbuilt.errors, HasSubstr("the back end 'hpx' is not among those built (" + build_name()));
}

// As a release with fewer columns would, this one rewrites the file that it is given.
TEST_F(KokkosProgram, FindsTheBuildsOfAnotherReleaseAndKeepsItsOwnColumns) {
  std::filesystem::create_directory(path("own"));
  std::filesystem::create_directory(path("serial"));
  std::filesystem::copy_file(ella_binary(), path("own/ella"));
  file("serial/ella",
       "#!/bin/sh\n[ $1 != backend ] || exit 0\nsed -i 's/,[^,]*$//' $4\n"
       "tail -1 $4 | sed 's/,mis,/,other,/' >$4.new && cat $4.new >>$4\n");
  std::filesystem::permissions(path("serial/ella"), std::filesystem::perms::owner_all);
  const ProcessResult result = run_process(
      {path("own/ella"), "run", suite(), "--backends", "all", "--repetitions", "1", "-o", path("r.csv")}, "");
  if (starts_with(ella({"backend"}).output, "backend: serial")) GTEST_SKIP() << "the other build has this one's name";
  EXPECT_THAT(content_of(path("r.csv")), testing::StartsWith(header_line())) << result.errors;
  EXPECT_EQ(read_result_files({path("r.csv")}).at(1).problem, "other");
}

}  // namespace
}  // namespace ella::detail
