// Runs across ranks, through the command.
#include "tests/harness/mpi/on_ranks.hpp"

namespace ella::detail {
namespace {

// Each rule set that writes only its own node, under each schedule with rounds.
std::string runs_in_rounds() {
  std::string runs = "  - {algorithm: luby-mis}\n";
  for (const Algorithm& algorithm : bundled().all()) {
    for (const Schedule schedule : {Schedule::lockstep, Schedule::exclusive}) {
      const bool has_rules_on_ranks = algorithm.kernels.find(Mode::ranks, schedule, Kernel::direct) != nullptr;
      if (!has_rules_on_ranks || algorithm.is_faulty || !algorithm.is_correct_under(schedule)) continue;
      if (!algorithm.mirror_of.empty() && algorithm.name != "mvc") continue;
      runs += fmt::format("  - {{algorithm: {}, schedule: {}, kernel: tracked}}\n", algorithm.name, name_of(schedule));
    }
  }
  return runs;
}

constexpr const char* free_runs = R"(
  - {algorithm: [mis, mvc, colouring, mds, sdmds], schedule: [bulk, async]}
  - {algorithm: [mis-tiebreak, colouring-tiebreak, mds-reserve, sdmds-reserve], schedule: [bulk, async], kernel: tracked}
  - {algorithm: mis-tiebreak, schedule: [bulk, async], kernel: direct}
)";

constexpr const char* tuned_lockstep_runs =
    "  - {algorithm: [mis, mvc, mis-tiebreak, turau-mis, colouring, mds, sdmds], schedule: lockstep}\n";

// With one rank there are no messages, so this needs no MPI, and the sanitizers see the kernels too.
TEST_F(RankCommands, OneRankRunsEveryKernel) {
  const std::string graphs = "'gnm:nodes=90,edges=200', 'hubs:nodes=150'";
  expect_counts_of_one_process(suite_of("ids: random", graphs, runs_in_rounds()), {"--ranks=1", "--threads=1"});
  expect_counts_of_one_process(suite_of("ids: random", graphs, tuned_lockstep_runs), {"--ranks=1"});
  for (const char* shape : {"--shape=native", "--shape=wide"})
    EXPECT_EQ(run(suite_of("start: [empty, random]", graphs, free_runs), {"--ranks=1", "--threads=2", shape}).size(),
              80U);
}

TEST_F(RankCommands, WhatCannotRunOnRanksIsRefusedWithItsReason) {
  const auto refusal = [](Names words) {
    words.insert(words.begin(), {"solve", "path:nodes=5", "--algorithm"});
    const ProcessResult result = ella(words);
    return result.status == 2 ? result.errors : "no refusal";
  };
  EXPECT_THAT(refusal({"2ds", "--ranks=2"}), HasSubstr("its moves write other nodes' states"));
  EXPECT_THAT(refusal({"greedy-mis", "--ranks=2"}), HasSubstr("it is not a set of rules"));
  EXPECT_THAT(refusal({"turau-mis", "--schedule=bulk"}), HasSubstr("assume that every read is fresh"));
  EXPECT_THAT(refusal({"mis", "--ranks=2", "--start=repair:1"}), HasSubstr("take corrupt:K"));
  EXPECT_THAT(refusal({"mis", "--partition=metis"}), HasSubstr("--partition goes with --ranks"));
  EXPECT_THAT(refusal({"mis", "--ranks=2", "--superstep=9"}), HasSubstr("go with --schedule bulk"));
  EXPECT_THAT(refusal({"mis", "--schedule=bulk", "--check-every=0"}), HasSubstr("must be from 1 to 1024"));
  EXPECT_THAT(refusal({"mis", "--ranks=0"}), HasSubstr("the ranks must be from 1"));
  EXPECT_THAT(refusal({"mis", "--latency=25"}), HasSubstr("must be a number with one of ns, us"));

  const std::string suite = file("s.yaml", "graphs: ['path:nodes=5']\nruns:\n  - algorithm: mis\n  - algorithm: 2ds\n");
  const ProcessResult listed = ella({"run", suite, "--ranks=2,3", "--dry-run"});
  EXPECT_THAT(listed.errors, HasSubstr("s.yaml:4: 2ds cannot run across ranks"));
  EXPECT_EQ(occurrences(listed.output, "/partition:block\n"), 2U);
  EXPECT_EQ(ella({"run", file("t.yaml", "ranks: 2\n" + content_of(suite)), "--dry-run"}).status, 2);
}

TEST_F(OnRanks, RoundsHaveTheMovesOfOneProcessWhateverTheDelays) {
  expect_counts_of_one_process(suite_of("ids: random", "'gnm:nodes=60,edges=130', 'path:nodes=5'", runs_in_rounds()),
                               {"--ranks=2,3,8"}, "50");
}

TEST_F(OnRanks, LockstepHasTheCountsOfEveryHandTunedKernelToo) {
  const std::string suite = suite_of("ids: random\nstart: [empty, random]",
                                     "'gnm:nodes=300,edges=900', 'hubs:nodes=200'", tuned_lockstep_runs);
  expect_counts_of_one_process(suite, {"--ranks=3,8", "--partition=random"}, "50");
  expect_counts_of_one_process("shape: wide\n" + suite, {"--ranks=2", "--threads=2"});
}

TEST_F(OnRanks, EveryWayOfLoadingGivesTheGraphAndTheStartOfOneProcess) {
  ASSERT_EQ(ella({"generate", "rmat:nodes=500,edges=3000", "-o", path("g.ella")}).status, 0);
  const std::string graphs =
      "'gnp:nodes=2000,edges=150000', 'rmat:nodes=300,edges=900', 'grid3d:nodes=200', 'tree:nodes=50', g.ella, "
      "'gnm:nodes=4,edges=0'";
  const std::string runs = "  - {algorithm: [mvc, turau-mds], schedule: lockstep, kernel: direct}\n";
  expect_counts_of_one_process(suite_of("ids: [natural, degree]\nstart: [random, 'corrupt:3']", graphs, runs),
                               {"--ranks=3", "--partition=block,random"});
}

TEST_F(OnRanks, LargeRowsAreMadeAgainWhenAnotherPartNeedsThem) {
  expect_counts_of_one_process(suite_of("ids: [random, degree]", "'gnm:nodes=20000,edges=2200000'",
                                        "  - {algorithm: turau-mis, kernel: tracked}"),
                               {"--ranks=2"});
}

TEST_F(OnRanks, SolveWritesTheSolutionOfOneProcessUnderTheFilesLabels) {
  const std::string graph = file("g.csv", "source,target\nann,bob\nbob,cy\ncy,di\ndi,ann\ndi,eve\neve,fay\n");
  const std::string services =
      file("s.csv", "node,services,demands\nann,a,b\nbob,b,a\ncy,a b,b\ndi,a,a\neve,b,a b\nfay,,b\n");
  const std::string start = file("start.csv", "node,value\nann,1\nbob,1\ncy,1\ndi,0\neve,1\nfay,1\n");
  ASSERT_EQ(ella({"generate", graph, "-o", path("g.ella")}).status, 0);
  for (Names words :
       {Names{graph, "--algorithm=sdmds", "--schedule=lockstep", "--kernel=direct", "--services", services, "--start",
              start},
        Names{path("g.ella"), "--algorithm=colouring", "--schedule=lockstep", "--start=random"},
        Names{"grid2d:nodes=900", "--algorithm=mds", "--schedule=lockstep", "--start=full"},
        Names{"grid2d:nodes=900", "--algorithm=colouring"}, Names{"gnm:nodes=900,degree=9", "--algorithm=mvc"}}) {
    words.insert(words.begin(), {"solve", "--ids=random"});
    const std::string alone = ella(words).output;
    words.emplace_back("--ranks=3");
    const ProcessResult result = ella(words);
    EXPECT_EQ(result.output, alone) << result.errors;
    EXPECT_THAT(result.errors, HasSubstr("ok and verified"));
  }
}

// An end that was declared too early leaves a state that the verifier refuses. On a path in the order of its ids, with
// a random partition, one message at a time carries all the work.
TEST_F(OnRanks, AsyncEndsOnlyWhenAllIsDoneWhateverTheDelays) {
  const std::string suite =
      suite_of("start: [empty, random]", "'path:nodes=40', 'gnm:nodes=80,edges=240', 'path:nodes=2'", free_runs);
  const Rows rows = run(suite, {"--ranks=2,3,8", "--partition=random"}, 0, "200");
  EXPECT_EQ(rows.size(), 360U);
  for (const Row& row : rows) EXPECT_GT(row.messages * row.bytes, 0U) << row.case_name();
  // More ranks than the root has children.
  run(suite_of("", "'path:nodes=60'", "  - {algorithm: [mis, colouring-tiebreak]}"),
      {"--ranks=11", "--partition=random"}, 0, "200");
}

// Long enough for sweeps to give way to watchers, and large enough for threads to race.
TEST_F(OnRanks, TheTunedKernelsGiveTheGreedySolutionOnLongChainsAndWithThreads) {
  const std::string runs =
      "  - {algorithm: [mis, colouring], schedule: [bulk, async], ranks: 2}\n  - {algorithm: [mis, colouring]}\n";
  const std::string suite = suite_of("start: [empty, random]\npartition: random\nthreads: [1, 2]",
                                     "'path:nodes=3000', 'rmat:nodes=60000,edges=900000'", runs);
  for (const Rows& same :
       group_rows(run(suite, {}), [](const Row& row) { return row.algorithm + row.graph + row.start; })) {
    ASSERT_EQ(same.size(), has_threads() ? 6U : 3U);
    for (const Row& row : same)
      EXPECT_TRUE(row.start != "empty" || row.solution_size == same[0].solution_size) << row.case_name();
  }
  run(suite_of("ids: random", "'gnm:nodes=30000,edges=150000'", free_runs), {"--ranks=2", "--threads=2"});
  run(suite_of("ids: random", "'hubs:nodes=500'", free_runs), {"--ranks=2", "--shape=wide"});
}

// On a grid in blocks, some ranks share no edge, so the sums go on beside the steps.
TEST_F(OnRanks, BulkEndsOnlyWhenAllIsDoneWhateverItsSettings) {
  const std::string suite = suite_of("start: [empty, random]\nids: random\nsuperstep: [0, 1, 300]\ncheck_every: [1, 3]",
                                     "'grid2d:nodes=2500', 'path:nodes=3'", free_runs);
  const Rows rows = run(suite, {"--ranks=2,5", "--filter=/bulk/"}, 0, "50");
  EXPECT_EQ(rows.size(), 480U);
  for (const Rows& same : group_rows(rows, [](const Row& row) { return row.method() + row.graph + row.start; })) {
    const bool is_greedy = same[0].start == "empty" && same[0].kernel == "tuned" && same[0].problem != "sdmds";
    for (const Row& row : same) {
      EXPECT_TRUE(!is_greedy || row.solution_size == same[0].solution_size) << row.case_name();
      EXPECT_EQ(row.rounds % (row.ranks == 5 ? row.check_every : 1), 0U) << row.case_name();
    }
  }
}

TEST_F(OnRanks, TheSuperstepSetsTheExchangesAndOnlyForBulk) {
  const Rows rows = run(suite_of("start: empty\nids: random", "'grid2d:nodes=40000'",
                                 "  - {algorithm: colouring, schedule: [bulk, async]}"),
                        {"--ranks=2", "--superstep=0,100", "--check-every=2"});
  ASSERT_EQ(rows.size(), 3U);
  std::map<std::string, std::uint64_t> rounds;
  for (const Row& row : rows)
    rounds[row.case_name().substr(row.case_name().find("/partition:block") + 16)] = row.rounds;
  EXPECT_EQ(rounds.count(""), 1U);
  EXPECT_GT(rounds.at("/superstep:100/check_every:2"), 5 * rounds.at("/check_every:2"));
  for (const Row& row : rows) {
    EXPECT_EQ(row.edge_cut, 200U);
    EXPECT_THAT(row.wait_seconds, testing::AllOf(testing::Gt(0), testing::Lt(row.seconds)));
  }
}

TEST_F(OnRanks, DenseUpdatesTakeFarLessThanAWordForANode) {
  for (const Row& row : run(suite_of("start: empty\nids: random", "'gnm:nodes=100000,degree=20'",
                                     "  - {algorithm: mis, schedule: [bulk, async], superstep: 2048}"),
                            {"--ranks=2"}))
    EXPECT_LT(row.bytes, 2 * row.nodes) << row.case_name();
}

TEST_F(OnRanks, RoundsThatArePlayedAheadChangeNoCount) {
  const std::string runs =
      "  - {algorithm: luby-mis}\n  - {algorithm: [mis, mds], schedule: lockstep, kernel: tracked}\n";
  expect_counts_of_one_process(suite_of("ids: random", "'path:nodes=400'", runs), {"--ranks=9"}, "50");
  const std::string cut_short = suite_of("start: full\nmove_budget: 60", "'path:nodes=400'",
                                         "  - {algorithm: mis-tiebreak, schedule: exclusive}");
  const Row alone = run(cut_short, {}, 1).at(0);
  EXPECT_EQ(exact_counts_of(run(cut_short, {"--ranks=9"}, 1).at(0)), exact_counts_of(alone));
}

TEST_F(OnRanks, RulesThatCycleAreReportedByRunAndFinishedBySolve) {
  const std::string graph = "path:nodes=2";
  const Rows rows = run(suite_of("start: full\nmove_budget: 1000000000", "'" + graph + "'",
                                 "  - {algorithm: mis, schedule: bulk, kernel: tracked}"),
                        {"--ranks=2"}, 1);
  EXPECT_EQ(rows.at(0).status, "diverged");
  const ProcessResult result =
      ella({"solve", graph, "--algorithm=mis", "--schedule=bulk", "--kernel=tracked", "--start=full", "--ranks=2"});
  EXPECT_THAT(result.errors, HasSubstr("was finished in lockstep"));
  EXPECT_EQ(result.output, "node,value\n1,0\n2,1\n");
}

TEST_F(OnRanks, AWrongSolutionIsFoundAndNamedByItsLabel) {
  const std::string graph = file("g.txt", "a b\nb c\nc d\n");
  const ProcessResult result = ella({"solve", graph, "--algorithm=sdmds-printed", "--schedule=lockstep", "--start",
                                     file("s.csv", "node,value\na,1\nb,0\nc,1\nd,1\n"), "--ranks=2"});
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.errors, HasSubstr("node c could leave"));
}

TEST_F(OnRanks, ALimitStopsAllRanksAndTheNextCaseRunsWell) {
  const std::string runs = R"(
  - {algorithm: colouring, schedule: [async, bulk, lockstep], kernel: [tracked, tuned], time_limit: 0.002}
  - {algorithm: mis-tiebreak, schedule: [async, bulk, lockstep], kernel: tracked, move_budget: 50}
  - {algorithm: mvc, ids: random}
)";
  for (const Row& row :
       run(suite_of("start: empty", "'path:nodes=100000'", runs), {"--ranks=3", "--partition=random"}, 1))
    EXPECT_EQ(row.status, row.algorithm == "mvc" ? "ok"
                          : row.problem == "mis" ? "diverged"
                                                 : "timeout")
        << row.case_name();
}

TEST_F(OnRanks, BadInputOnAnyRankGivesOneMessageAndExitTwoOnAll) {
  ASSERT_EQ(ella({"generate", "gnm:nodes=100,edges=300", "-o", path("g.ella")}).status, 0);
  std::string bytes = content_of(path("g.ella"));
  bytes[bytes.size() - 8] ^= 1;  // In the last rank's rows.
  file("damaged.ella", bytes);
  file("bad.col", "p edge 2 1\ne 1 x\n");
  file("0.yaml", "graphs: ['path:nodes=5']\nruns: [{algorithm: mis}]\n");
  file("1.yaml", content_of(path("0.yaml")));
  const std::map<std::string, std::string> messages = {
      {"solve damaged.ella --algorithm mis", "damaged.ella: the checksum does not match"},
      {"solve bad.col --algorithm mis", "bad.col:2: "},
      {"solve g.ella --algorithm mis -o no/such", "no/such: cannot write"},
      {"solve g.ella --algorithm miss", "did you mean 'mis'"},
      {"run 0.yaml -o 1.yaml", "exists already"},
      {fmt::format("run {}.yaml", own_rank), "rank 2: 2.yaml: cannot open"}};
  for (const auto& [words, message] : messages) {
    const ProcessResult result = run_process(
        {"bash", "-c",
         fmt::format("cd '{}'; {} bash -c '\"{}\" {}; echo exit $?'", path(""), mpirun(3), mpi_binary, words)},
        "");
    EXPECT_EQ(result.output, "exit 2\nexit 2\nexit 2\n") << words;
    EXPECT_EQ(occurrences("\n" + result.errors, "\nella: "), 1U) << result.errors;
    EXPECT_THAT(result.errors, HasSubstr(message));
  }
  const ProcessResult launched =
      ella({"run", file("s.yaml", "graphs: [bad.col]\nruns: [{algorithm: mis}]\n"), "--ranks=2"});
  EXPECT_EQ(launched.status, 2);
  EXPECT_EQ(occurrences(launched.errors, "ella: "), 1U) << launched.errors;
}

TEST_F(OnRanks, AfterAKilledRankTheFileHasWholeRowsAndResumeGoesOn) {
  file("s.yaml", "repetitions: 300\nids: random\ngraphs: ['gnm:nodes=20000,edges=60000']\nruns: [{algorithm: mis}]\n");
  const std::string script = fmt::format(
      "cd '{}'; {} bash -c 'echo $$ >pid{}; exec \"{}\" run s.yaml -o r.csv' & "
      "until [[ -f r.csv && $(wc -l <r.csv) -gt 3 ]] || ! kill -0 $!; do sleep 0.01; done; kill -9 $(<pid1); wait $!",
      path(""), mpirun(2), own_rank, mpi_binary);
  EXPECT_NE(run_process({"bash", "-c", script}, "").status, 0);
  EXPECT_LT(read_result_files({path("r.csv")}).size(), 300U);
  EXPECT_EQ(ella({"run", path("s.yaml"), "-o", path("r.csv"), "--ranks=2", "--threads=1", "--resume"}).status, 0);
  const Rows rows = read_result_files({path("r.csv")});
  EXPECT_EQ(rows.size(), 300U);
  EXPECT_EQ(group_rows(rows, [](const Row& row) { return std::to_string(row.repetition); }).size(), 300U);
}

TEST_F(OnRanks, MetisCutsFewerEdgesThanChance) {
  const ProcessResult probe = ella({"solve", "path:nodes=99", "--algorithm=mis", "--ranks=2", "--partition=metis"});
  if (probe.errors.find("install libmetis-dev") != std::string::npos) GTEST_SKIP() << probe.errors;
  const Rows rows = run(
      suite_of("partition: [metis, random]", "'geometric:nodes=5000,degree=8'", "  - {algorithm: mis, schedule: bulk}"),
      {"--ranks=3"});
  const auto cut = [&](const char* name) {
    return select_rows(rows, [&](const Row& row) { return row.partition == name; }).at(0).edge_cut;
  };
  EXPECT_LT(20 * cut("metis"), cut("random"));
}

TEST_F(OnRanks, ZoltanColoursInBothPatternsWithItsSetUpTimedApart) {
  const ProcessResult probe = ella({"solve", "path:nodes=9", "--algorithm=zoltan-colouring"});
  if (probe.errors.find("install libtrilinos") != std::string::npos) GTEST_SKIP() << probe.errors;
  const Rows rows =
      run(suite_of("ids: random\nparameters: {superstep: 50}", "'gnm:nodes=3000,edges=12000', 'path:nodes=2'",
                   "  - {algorithm: [zoltan-colouring, zoltan-async-colouring]}"),
          {"--ranks=1,3"});
  EXPECT_EQ(rows.size(), 8U);
  for (const Row& row : rows) EXPECT_GT(row.seconds * row.prepare_seconds, 0) << row.case_name();
  // That tells the set-up from the colouring without standing in for any of MPI, so profilers see every call.
  const std::string symbols = run_process({"nm", "--defined-only", mpi_binary}, "").output;
  EXPECT_THAT(symbols, HasSubstr(" T Zoltan_Rand"));
  EXPECT_THAT(symbols, Not(HasSubstr(" T MPI_")));
}

TEST_F(RankCommands, AGraphForWeakScalingGrowsWithTheRanks) {
  const auto list = [&](const std::string& graph) {
    return ella({"run", file("s.yaml", suite_of("ranks: [1, 3]", graph, "  - {algorithm: mis}")), "--dry-run"});
  };
  EXPECT_THAT(list("{family: path, nodes_per_rank: 50}").output,
              testing::MatchesRegex(".*path:nodes=50[,/].*ranks:1/.*\n.*path:nodes=150[,/].*ranks:3/[^\n]*\n"));
  EXPECT_THAT(list("{family: gnm, nodes_per_rank: 50, edges: 9}").errors,
              HasSubstr("s.yaml:4: nodes_per_rank goes with"));
}

// With a latency of a second, a step takes one, and a sum over 16 ranks four. In turn, they would take five a step.
TEST_F(RankCommands, InASimulatedClusterSumsGoOnBesideTheSteps) {
  if (access(smpi_binary.c_str(), X_OK) != 0) GTEST_SKIP() << "./run build smpi builds " << smpi_binary;
  for (const Row& row : run(suite_of("start: empty\ntime_limit: 999\ncheck_every: [1, 4]", "'path:nodes=160'",
                                     "  - {algorithm: colouring, schedule: bulk}"),
                            {"--ranks=16", "--latency=1s"})) {
    EXPECT_GE(row.rounds, 16U);
    EXPECT_NEAR(row.seconds, static_cast<double>(row.rounds) + 3, 1.5) << row.case_name();
  }
}

// The times here are simulated, so a busy machine hardly changes them.
TEST_F(RankCommands, ASimulatedClusterChargesItsLatencyAndNeverGatesAgainstARealOne) {
  if (access(smpi_binary.c_str(), X_OK) != 0) GTEST_SKIP() << "./run build smpi builds " << smpi_binary;
  const std::string suite = suite_of("ids: random\nstart: empty\ntime_limit: 999", "'gnm:nodes=2000,edges=6000'",
                                     "  - {algorithm: [mis, colouring], schedule: [lockstep, bulk, async]}");
  const Rows rows = run(suite, {"--ranks=12", "--latency=1s"});
  ASSERT_EQ(rows.size(), 6U);
  for (const Row& row : rows) {
    EXPECT_THAT(row.case_name(), HasSubstr("/ranks:12/partition:block/simulated:1e+06us,10Gbps"));
    if (row.schedule == "bulk") {
      EXPECT_NEAR(row.seconds, static_cast<double>(row.rounds), 2.5) << row.case_name();
    }
  }
  std::filesystem::rename(path("rows.csv"), path("simulated.csv"));
  EXPECT_THAT(ella({"report", path("simulated.csv"), "-o", path("r.html")}).status, 0);
  EXPECT_THAT(content_of(path("r.html")), HasSubstr("bulk/async"));
  run(suite, {"--ranks=1"});
  EXPECT_EQ(
      occurrences(ella({"compare", path("simulated.csv"), path("rows.csv"), "--format=csv"}).output, ",only old,"), 6U);

  EXPECT_THAT(
      run_process({smpi_binary, "solve", file("a b.txt", "1 2\n2 3\n"), "--algorithm=mis", "--ranks=2"}, "").errors,
      HasSubstr("2 simulated ranks"));
}

}  // namespace
}  // namespace ella::detail
