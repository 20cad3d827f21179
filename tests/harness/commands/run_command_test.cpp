#include <set>

#include "ella/results/row.hpp"
#include "tests/support.hpp"

namespace ella::detail {
namespace {

class RunCommand : public InFolder {
 protected:
  std::string suite(const std::string& more = "repetitions: 3\n") const {
    return file("s.yaml", more +
                              "graphs: [{family: gnm, nodes: 200, edges: [300, 600]}]\nruns: [{algorithm: [mis, "
                              "colouring], schedule: [async, lockstep]}]\n");
  }
  std::multiset<std::string> repetitions_in(const Names& files) const {
    std::multiset<std::string> found;
    for (const Row& row : read_result_files(files)) found.insert(row.case_name() + std::to_string(row.repetition));
    return found;
  }
  // Runs the command from a shell script, as "$@".
  static ProcessResult under_shell(const std::string& script, Names words) {
    words.insert(words.begin(), {"bash", "-c", script, "bash", ella_binary()});
    return run_process(words, "");
  }
};

TEST_F(RunCommand, WritesTheContractsColumnsAndOneRowForEachRepetition) {
  const ProcessResult result = ella({"run", suite()});
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(result.output, testing::StartsWith("schema,suite,problem,algorithm,schedule,kernel,backend,threads,graph,"
                                                 "family,nodes,edges,max_degree,graph_hash,ids,"
                                                 "start,seed,repetition,seconds,prepare_seconds,moves,rounds,solution_"
                                                 "size,status,host,device,compiler,kokkos,commit,timestamp"));
  EXPECT_EQ(read_result_files({file("out.csv", result.output)}).size(), 24U);
  EXPECT_THAT(result.errors, testing::AllOf(HasSubstr("[24/24]"), Not(HasSubstr("\r"))));
}

TEST_F(RunCommand, WhenQuietLogsNoLineForEachCase) {
  const std::string log = ella({"run", suite(), "--quiet"}).errors;
  EXPECT_THAT(log, testing::AllOf(HasSubstr("8 cases on"), Not(HasSubstr(", ok"))));
}

TEST_F(RunCommand, KeepsAnExistingFileUnlessAsked) {
  const std::string csv = file("out.csv", "precious");
  EXPECT_EQ(ella({"run", suite(), "-o", csv}).status, 2);
  EXPECT_EQ(ella({"run", suite(), "-o", csv, "--resume"}).status, 2);
  EXPECT_EQ(content_of(csv), "precious");
  EXPECT_EQ(ella({"run", suite(), "-o", csv, "--overwrite"}).status, 0);
}

TEST_F(RunCommand, AfterAKillResumesWithOnlyWhatIsMissing) {
  const std::string csv = path("out.csv");
  const Names command = {"run", suite("repetitions: 300\nthreads: 1\n"), "-o", csv, "--resume"};
  under_shell(
      "\"$@\" & until [ \"$(cat \"$5\" | wc -l)\" -gt 20 ] || [ $SECONDS -gt 60 ]; do sleep 0.01; done; kill -9 $!; "
      "wait",
      command);
  const std::string before = content_of(csv);
  EXPECT_LT(repetitions_in({csv}).size(), 2400U);
  file("out.csv", before + "1,s,mis,mis,async,tun");
  EXPECT_EQ(ella(command).status, 0);
  EXPECT_THAT(content_of(csv), testing::StartsWith(before));
  const std::multiset<std::string> all = repetitions_in({csv});
  EXPECT_EQ(all.size(), 2400U);
  EXPECT_EQ(std::set<std::string>(all.begin(), all.end()).size(), 2400U);
}

TEST_F(RunCommand, KeepsEveryOriginalThatResumingRewrites) {
  const Names command = {"run", suite(), "-o", path("out.csv"), "--resume"};
  ella(command);
  const std::string written = content_of(path("out.csv"));
  const std::string saved = replace_all(written, "\n", "\r\n");
  for (const char* backup : {"out.csv.before-resume", "out.csv.before-resume-2"}) {
    file("out.csv", saved);
    EXPECT_EQ(ella(command).status, 0);
    EXPECT_EQ(content_of(path(backup)), saved);
    EXPECT_EQ(content_of(path("out.csv")), written);
  }
}

TEST_F(RunCommand, AFullDiskLeavesWholeRows) {
  const Names command = {"run", suite(), "-o", path("out.csv"), "--resume"};
  const ProcessResult result = under_shell("ulimit -f 3; exec \"$@\"", command);
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.errors, HasSubstr("the rows so far are whole"));
  EXPECT_EQ(content_of(path("out.csv")).back(), '\n');
  EXPECT_EQ(ella(command).status, 0);
  EXPECT_EQ(repetitions_in({path("out.csv")}).size(), 24U);
}

TEST_F(RunCommand, ShardsMakeUpTheWhole) {
  ella({"run", suite(), "-o", path("all.csv")});
  for (const std::string part : {"1", "2", "3"})
    ella({"run", suite(), "-o", path(part + ".csv"), "--shard", part + "/3"});
  EXPECT_EQ(repetitions_in({path("1.csv"), path("2.csv"), path("3.csv")}), repetitions_in({path("all.csv")}));
  EXPECT_EQ(
      ella({"compare", "--counts-only", "--old", path("all.csv"), "--new", path("1.csv"), path("2.csv"), path("3.csv")})
          .status,
      0);
  EXPECT_EQ(ella({"run", suite(), "--shard", "0/3"}).status, 2);
}

TEST_F(RunCommand, GoesOnAfterATimeoutAndADivergence) {
  const std::string yaml =
      file("s.yaml",
           "repetitions: 1\ngraphs: [{family: gnm, nodes: 2000, degree: 40}]\nruns:\n- {algorithm: 2ds, kernel: "
           "direct, time_limit: 0.05}\n"
           "- {algorithm: hedetniemi-mis, schedule: lockstep, force: true, start: empty}\n- {algorithm: mis}\n");
  EXPECT_EQ(ella({"run", yaml, "-o", path("out.csv")}).status, 1);
  std::set<std::string> statuses;
  for (const Row& row : read_result_files({path("out.csv")})) statuses.insert(row.algorithm + " " + row.status);
  EXPECT_THAT(statuses, testing::ElementsAre("2ds timeout", "hedetniemi-mis diverged", "mis ok"));
}

TEST_F(RunCommand, PutsThreadCountsIntoOneFileWithTheSameLockstepCounts) {
  if (!has_cpu_shape() || !has_threads()) GTEST_SKIP() << "this back end runs a suite once, whatever the threads";
  EXPECT_EQ(ella({"run", suite("repetitions: 2\nthreads: [1, 2, 8]\n"), "-o", path("out.csv")}).status, 0);
  EXPECT_EQ(group_rows(read_result_files({path("out.csv")}), &Row::platform).size(), 3U);
  const ProcessResult compared = ella({"compare", path("out.csv")});
  EXPECT_EQ(compared.status, 0);
  EXPECT_THAT(compared.output, HasSubstr("speed-up"));
}

TEST_F(RunCommand, TakesGoogleBenchmarksFlags) {
  EXPECT_EQ(ella({"run", suite(), "-o", path("out.csv"), "--benchmark_out=" + path("b.json"),
                  "--benchmark_filter=^mis/async", "--benchmark_repetitions=2"})
                .status,
            0);
  EXPECT_EQ(repetitions_in({path("out.csv")}).size(), 4U);
  const std::string json = content_of(path("b.json"));
  EXPECT_THAT(json, testing::AllOf(HasSubstr("edges=300"), HasSubstr("edges=600"), HasSubstr("manual_time_median"),
                                   testing::EndsWith("]\n}\n")));
  EXPECT_EQ(json.find("\"context\""), json.rfind("\"context\""));
  EXPECT_EQ(ella({"run", suite(), "--benchmark_nonsense=1"}).status, 2);
}

TEST_F(RunCommand, EachFlagOfGoogleBenchmarkWorksOrSaysWhyNot) {
  const auto run_with = [&](const std::string& flag) {
    return ella({"run", suite(), "-o", path("out.csv"), "--overwrite", "--filter=^mis/async.*=300",
                 "--benchmark_format=console", "--benchmark_out=" + path("b.json"), "--benchmark_" + flag});
  };
  for (const auto& [flag, reason] : {std::pair{"min_warmup_time=0.0001", "one run to warm up"},
                                     {"min_time=1", "--repetitions"},
                                     {"perf_counters=CYCLES", "verifying"},
                                     {"time_unit=hours", "unknown unit 'hours'"},
                                     {"color=pink", "true or false"},
                                     {"context=x", "key=value"},
                                     {"out", "needs a value"},
                                     {"out=/dev/full", "cannot write"},
                                     {"out_format=csv", "deprecated"},
                                     {"repetitions=0", "must be from 1"}}) {
    const ProcessResult result = run_with(flag);
    EXPECT_EQ(result.status, 2) << flag;
    EXPECT_THAT(result.errors, HasSubstr(reason));
  }
  struct Example {
    const char* flag;
    testing::Matcher<std::string> display;
    testing::Matcher<std::string> file;
  };
  const auto each_run = HasSubstr("\"run_type\": \"iteration\"");
  const auto shown_run = HasSubstr("manual_time ");
  for (const Example& example : std::vector<Example>{
           {"time_unit=us", HasSubstr(" us "), HasSubstr("\"time_unit\": \"us\"")},
           {"display_aggregates_only", Not(shown_run), each_run},
           {"report_aggregates_only=true", Not(shown_run), testing::AllOf(Not(each_run), HasSubstr("aggregate"))},
           {"color=true", HasSubstr("\x1b["), each_run},
           {"counters_tabular=true", Not(HasSubstr("moves=")), each_run},
           {"context=Site=here", shown_run, HasSubstr("\"Site\": \"here\"")},
           {"enable_random_interleaving=false", shown_run, each_run},
           {"min_warmup_time=0", shown_run, each_run},
           {"out_format=console", shown_run, shown_run}}) {
    EXPECT_THAT(run_with(example.flag).output, example.display) << example.flag;
    EXPECT_THAT(content_of(path("b.json")), example.file) << example.flag;
    EXPECT_EQ(repetitions_in({path("out.csv")}).size(), 3U) << example.flag;
  }
  EXPECT_THAT(run_with("list_tests").output, testing::StartsWith("mis/async/tuned/"));
}

TEST_F(RunCommand, TheEnvironmentCannotUpsetGoogleBenchmark) {
  const ProcessResult result =
      under_shell("BENCHMARK_MIN_WARMUP_TIME=0.0001 BENCHMARK_TIME_UNIT=x BENCHMARK_LIST_TESTS=1 exec \"$@\"",
                  {"run", suite(), "-o", path("out.csv")});
  EXPECT_EQ(result.status, 0);
  EXPECT_EQ(repetitions_in({path("out.csv")}).size(), 24U);
}

TEST_F(RunCommand, ShardsKeepRivalsTogetherAndLikeNodesCanBeOneHost) {
  for (const std::string part : {"1", "2", "3", "4", "5"})
    under_shell("ELLA_HOST=node" + part + " exec \"$@\"",
                {"run", suite(), "-o", path(part + ".csv"), "--shard", part + "/5"});
  EXPECT_THAT(ella({"report", path(""), "--answer"}).output,
              testing::ContainsRegex("colouring +tuned +random +[0-9].* node2"));
  EXPECT_THAT(ella({"report", path(""), "--answer", "--host", "cluster"}).output,
              testing::AllOf(testing::ContainsRegex("mis +tuned +random +[0-9]"), Not(HasSubstr("node"))));
}

}  // namespace
}  // namespace ella::detail
