// Rule sets of a user's own against the checker and every schedule: deadlocks, worst cases, struct states and dice.
#include "ella/ella.hpp"
#include "ella/harness/check/check.hpp"
#include "ella/results/row.hpp"
#include "tests/harness/own_program.hpp"
#include "tests/harness/textbook_rules.hpp"

namespace ella::detail {
namespace {

using testing::AllOf;

const Registry& textbook() {
  static const Registry registry = [] {
    Registry own;
    add_rules<RingRules>(own, {"ring", "", every_rule_schedule()});
    add_rules<RestingRingRules>(own, {"resting-ring", "", every_rule_schedule()});
    add_rules<ForgetfulMatching>(own, {"forgetful", "", {Schedule::exclusive}, {}, false, false});
    add_rules<MindfulMatching>(own, {"mindful", "", {Schedule::exclusive}});
    add_rules<LongTestRingRules>(own, {"long-test", "", {Schedule::central}, {}, false, false});
    add_rules<PathRules>(own, {"paths", "", every_rule_schedule(), {}, false, false});
    add_rules<LeaderRules>(own, {"leaders", "", every_rule_schedule(), {}, false, false});
    Claims coins{"coins", "", every_rule_schedule()};
    coins.parameters = {Parameter::number("sides", 2)};
    add_rules<CoinRules>(own, coins);
    return own;
  }();
  return registry;
}

class Textbook : public InFolder {
 protected:
  static ProcessResult own(const Names& words) { return run_program(textbook(), words); }

  static RunCosts worst_on(const char* name, const std::string& graph, Daemon daemon, std::vector<Value> parameters) {
    const SearchResult result =
        search_instance(textbook().find(name), {family(graph), {}, std::move(parameters)}, daemon);
    EXPECT_THAT(result.failures, testing::IsEmpty());
    return result.worst;
  }
};

TEST_F(Textbook, ADeadlockAmongLegitimateStatesFailsUnlessTheRulesMayRest) {
  const std::string stuck = file("stuck.csv", "0\n1\n2\n");
  const auto check = [&](const char* name) {
    return own({"check", name, "--graph", "complete:nodes=3", "--param", "K=3,unison=1"});
  };
  EXPECT_EQ(check("ring").status, 1);
  EXPECT_THAT(check("ring").output, HasSubstr("FAILED: no legitimate state is a deadlock"));
  EXPECT_EQ(check("resting-ring").status, 0);
  for (const char* schedule : {"async", "lockstep", "exclusive", "stale", "central", "distributed"}) {
    const auto solve = [&](const char* name) {
      return own({"solve", "complete:nodes=3", "--algorithm", name, "--param", "K=3,unison=1", "--start", stuck,
                  "--schedule", schedule});
    };
    EXPECT_THAT(solve("ring").errors, AllOf(HasSubstr("invalid"), HasSubstr("deadlock"))) << schedule;
    EXPECT_EQ(solve("resting-ring").status, 0) << schedule;
  }
}

TEST_F(Textbook, TheVerdictSaysIfTheRulesLeaveTheirStates) {
  EXPECT_THAT(own({"check", "paths", "--nodes", "3", "--param", "weight=3"}).output,
              AllOf(HasSubstr("The rules leave their declared states: on a graph of 2 nodes, node 2 reaches"),
                    HasSubstr("ok: only from the declared states")));
  EXPECT_THAT(own({"check", "paths", "--nodes", "3"}).output,
              AllOf(HasSubstr("ok: every run ends"), Not(HasSubstr("declared"))));
}

TEST_F(Textbook, AGuardThatIsNotDeterministicIsNamed) {
  const ProcessResult result = own({"check", "paths", "--graph", "path:nodes=4", "--param", "noisy=1"});
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.errors, HasSubstr("a step is not deterministic"));
}

TEST_F(Textbook, SolveAndVerifyAgreeOnAProblemThatDependsOnIds) {
  const std::string graph = "grid2d:nodes=36";
  const ProcessResult solved = own({"solve", graph, "--algorithm", "leaders", "--ids", "random", "--seed", "7"});
  EXPECT_THAT(solved.output, testing::StartsWith("# ella ids random 7\nnode,value\n"));
  const auto verify = [&](const std::string& text, const Names& flags) {
    Names words = {"verify", graph, file("s.csv", text), "--problem", "leaders"};
    words.insert(words.end(), flags.begin(), flags.end());
    return own(words);
  };
  const std::string bare = solved.output.substr(solved.output.find("node,"));
  EXPECT_EQ(verify(solved.output, {}).status, 0);
  EXPECT_EQ(verify("# ella ids random 7,\r\n" + bare, {}).status, 0);
  EXPECT_EQ(verify(bare, {}).status, 1);
  EXPECT_EQ(verify(bare, {"--ids", "random", "--seed", "7"}).status, 0);
  EXPECT_THAT(verify("# ella ids rnd\n" + bare, {}).errors, HasSubstr("s.csv:1: expected ids and their seed"));
  EXPECT_THAT(own({"solve", graph, "--algorithm", "2ds", "--ids", "random"}).output, testing::StartsWith("node,value"));
}

TEST_F(Textbook, ADaemonsTimeLimitEndsALongTestForLegitimacy) {
  const ProcessResult result = own({"solve", "path:nodes=3M", "--algorithm", "long-test", "--time-limit", "0.01"});
  EXPECT_THAT(result.errors, HasSubstr("timeout"));
}

TEST_F(Textbook, FollowNamesAMissingWithoutNeighbour) {
  const auto follow = [&](const char* name) {
    return own({"follow", "path:nodes=2", "--algorithm", name, "--changes", file("c.txt", "- 1 2\n")});
  };
  EXPECT_THAT(follow("forgetful").errors,
              AllOf(HasSubstr("node 1 points at 2, which is not its neighbour"), HasSubstr("without_neighbour")));
  EXPECT_EQ(follow("mindful").status, 0);
}

// Altisen, Corbineau and Devismes give 3n(n-1)/2 - n - 1 steps.
TEST_F(Textbook, DijkstrasRingHasItsKnownWorstCases) {
  for (const auto& [nodes, steps] : {std::pair{4U, 13U}, {5U, 24U}, {6U, 38U}}) {
    if (nodes > (is_scaled_down ? 5 : 6)) continue;
    for (const Daemon daemon : {Daemon::central, Daemon::distributed}) {
      const RunCosts worst = worst_on("ring", "cycle:nodes=" + std::to_string(nodes), daemon, {nodes, 0});
      EXPECT_EQ(worst[RunCost::steps], steps);
      if (nodes == 5) {
        EXPECT_EQ(worst[RunCost::moves], daemon == Daemon::central ? 24U : 29U);
      }
    }
  }
}

TEST_F(Textbook, HsuAndHuangsMatchingHasItsKnownWorstCases) {
  Names worst;
  for (const CheckReport::Line& line :
       check_rules(textbook().find("forgetful"), {Daemon::central, is_scaled_down ? 4U : 5U}).lines)
    worst.push_back(std::to_string(line.worst()));
  EXPECT_EQ(join(worst), is_scaled_down ? "0, 2, 5, 10" : "0, 2, 5, 10, 15");
}

TEST_F(Textbook, BoundsAreCheckedInEachCostAndMeasure) {
  const auto failure = [](const RunBound& bound) {
    Algorithm algorithm = textbook().find("paths");
    algorithm.bounds = {bound};
    CheckOptions options;
    options.given = SmallInstance{family("star:nodes=4"), {}, {1, 0}};
    const CheckReport report = check_rules(algorithm, options);
    return report.failures.empty() ? "" : report.failures[0].explanation;
  };
  const auto diameter = [](const GraphSize& size) { return size.diameter; };
  EXPECT_EQ(failure({RunCost::rounds, "D", diameter}), "");
  EXPECT_EQ(failure({RunCost::rounds, "D-1", [](const GraphSize& size) { return size.diameter - 1; }}),
            "this run takes 2 rounds, and the bound D-1 rounds is 1");
  EXPECT_THAT(failure({RunCost::steps, "max degree", [](const GraphSize& size) { return size.max_degree; }}),
              HasSubstr("7 steps"));
  EXPECT_EQ(failure({RunCost::moves, "D", diameter, {Schedule::central}}), "");
}

TEST_F(Textbook, AWorstRunIsPrintedWithItsRounds) {
  const std::string steps = own({"check", "ring", "--graph", "cycle:nodes=4", "--daemon", "central", "--worst"}).output;
  EXPECT_THAT(steps, HasSubstr("A run with the most moves, 13"));
  EXPECT_EQ((steps.size() - replace_all(steps, "  node ", "").size()) / 7, 13U);
  EXPECT_THAT(own({"check", "paths", "--graph", "path:nodes=4", "--worst=rounds"}).output,
              AllOf(HasSubstr("most rounds, 4"), HasSubstr("round 4 ends"), Not(HasSubstr("round 5"))));
}

TEST_F(Textbook, ExclusiveGivesItsStepsAndItsTrueRounds) {
  const std::string suite =
      file("s.yaml",
           "repetitions: 1\nstart: random\ngraphs: ['tree:nodes=300']\nruns: [{algorithm: paths, schedule: "
           "[locally-central, synchronous, central, distributed], kernel: [direct, tracked]}]\n");
  ASSERT_EQ(own({"run", suite, "-o", path("r.csv")}).status, 0);
  for (const Row& row : read_result_files({path("r.csv")})) {
    EXPECT_THAT(row.daemon_rounds, AllOf(testing::Gt(2U), testing::Lt(20U))) << row.method();
    EXPECT_EQ(row.rounds == row.daemon_rounds, row.schedule != "exclusive") << row.method();
    EXPECT_EQ(row.steps == row.moves, row.schedule == "central") << row.method();
  }
  EXPECT_THAT(own({"solve", "tree:nodes=300", "--algorithm", "paths", "--schedule", "exclusive"}).errors,
              testing::ContainsRegex("moves, [0-9]+ steps, [0-9]+ rounds"));
}

TEST_F(Textbook, ASeededDaemonStopsAtTheFirstLegitimateState) {
  const Instance ring = Instance(family("cycle:nodes=6")).with_parameters({6, 0});
  const Method method{&textbook().find("ring"), Schedule::central, Kernel::direct};
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const Start start{std::vector<Value>(6), draw_faults(method.algorithm->problem, ring.network(), 6, seed)};
    const std::unique_ptr<Solver> solver = method.make_solver(ring, seed, 0);
    solver->reset(start);
    const Outcome whole = solver->run({});
    ASSERT_EQ(whole.status, Status::ok);
    if (whole.moves < 2) continue;
    // A budget lets one move more be made.
    solver->reset(start);
    solver->run({whole.moves - 2});
    solver->load(solver->values());
    EXPECT_GT(solver->run({}).moves, 0U) << seed;
  }
}

TEST_F(Textbook, StructsAndDiceWorkUnderEveryScheduleAndShape) {
  for (const char* name : {"leaders", "coins"}) {
    const Algorithm& algorithm = textbook().find(name);
    const Instance instance =
        Instance(family(is_scaled_down ? "rmat:nodes=150,degree=6" : "rmat:nodes=3000,degree=6")).with_parameters({2});
    const Start start{empty_values(algorithm.problem, instance.network()),
                      draw_faults(algorithm.problem, instance.network(), 100, 3)};
    for (const Schedule schedule : {Schedule::async, Schedule::lockstep, Schedule::exclusive, Schedule::stale,
                                    Schedule::central, Schedule::distributed}) {
      const Finished direct = run_from({&algorithm, schedule, Kernel::direct}, instance, start);
      for (const Kernel kernel : {Kernel::direct, Kernel::tracked}) {
        const Method method{&algorithm, schedule, kernel};
        for (const Shape& shape :
             method.has_kernel(kernel) ? std::vector{Shape(), eager_shape(4), gpu_shape()} : std::vector<Shape>()) {
          const Finished run = run_from(method, instance, start, shape);
          ASSERT_EQ(run.outcome.status, Status::ok) << name << " " << name_of(schedule);
          EXPECT_EQ(fault_in(algorithm.problem, instance, run.values), "") << name << " " << name_of(schedule);
          EXPECT_TRUE(schedule == Schedule::async || run == direct) << name << " " << name_of(schedule);
        }
      }
    }
  }
}

TEST_F(Textbook, StructsAndDiceFollowChangesAndRunOnARankOrSayWhyNot) {
  const std::string changes = file("c.txt", "+ 1 30\n- 1 2\n+ 31 5\n- 29 30\n");
  for (const char* name : {"leaders", "coins"})
    EXPECT_EQ(own({"follow", "path:nodes=30", "--algorithm", name, "--changes", changes, "--verify"}).status, 0)
        << name;
  EXPECT_THAT(own({"solve", "path:nodes=9", "--algorithm", "leaders", "--ranks", "1"}).errors,
              HasSubstr("over 32 bits"));
  Names solve = {"solve", "gnm:nodes=200,edges=600", "--algorithm", "coins", "--schedule", "lockstep", "--seed", "5"};
  const std::string alone = own(solve).output;
  solve.insert(solve.end(), {"--ranks", "1"});
  EXPECT_EQ(own(solve).output, alone);
  EXPECT_THAT(alone, HasSubstr("200,"));
}

TEST_F(Textbook, TheCheckerTellsStatesByTheirFieldsAlone) {
  const CheckReport report = check_rules(textbook().find("leaders"), {Daemon::distributed, 2});
  EXPECT_FALSE(report.smallest);
  EXPECT_EQ(report.undeclared, "");
  EXPECT_EQ(report.lines.back().states, 2U * 8 * 8);
}

TEST_F(Textbook, TheCheckerTriesEveryThrowOfTheDice) {
  for (const char* daemon : {"central", "distributed", "synchronous"})
    EXPECT_THAT(own({"check", "coins", "--daemon", daemon, "--param", "sides=3"}).output,
                HasSubstr("ok: every run ends with probability 1"));
  const ProcessResult loaded = own({"check", "coins", "--param", "sides=1"});
  EXPECT_EQ(loaded.status, 1);
  EXPECT_THAT(loaded.output, AllOf(HasSubstr("edges: 1-2"), HasSubstr("whatever the dice show")));
  EXPECT_THAT(own({"check", "coins", "--daemon", "stale"}).errors, HasSubstr("cannot check rules that throw dice"));
}

}  // namespace
}  // namespace ella::detail
