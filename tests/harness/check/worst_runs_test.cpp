// The checker's worst cases and the seeded daemons' counts, against plain searches that follow the definitions.
#include <map>

#include "ella/harness/check/small_graphs.hpp"
#include "ella/harness/check/transitions.hpp"
#include "tests/support.hpp"

namespace ella::detail {
namespace {

class RoundsByDefinition {
 public:
  RoundsByDefinition(const Algorithm& algorithm, const SmallInstance& instance, Daemon daemon)
      : transitions_(*algorithm.model, instance, daemon) {}

  std::uint32_t worst() {
    std::uint32_t most = 0;
    for_each_state(transitions_.domains(), [&](const GlobalState& state) {
      const Packed start = transitions_.packing().pack(state);
      most = std::max(most, from(start, enabled_in(start)));
    });
    return most;
  }

 private:
  NodeSet enabled_in(Packed state) {
    std::vector<Transition> ignored;
    return transitions_.expand(state, ignored);
  }

  std::uint32_t from(Packed state, NodeSet owing) {
    if (const auto found = known_.find({state, owing}); found != known_.end()) return found->second;
    std::uint32_t most = 0;
    for (const Transition step : transitions_.successors(state)) {
      const NodeSet left = owing & ~step.movers & enabled_in(step.to);
      most = std::max(most, left == 0 ? 1 + from(step.to, enabled_in(step.to)) : from(step.to, left));
    }
    return known_[{state, owing}] = most;
  }

  Transitions transitions_;
  std::map<std::pair<Packed, NodeSet>, std::uint32_t> known_;
};

TEST(WorstRounds, AreThoseOfTheDefinitionAndOfThePrintedRun) {
  for (const char* name : {"mis", "turau-mis", "goddard-mis", "mds", "chiu-mds"}) {
    const Algorithm& algorithm = bundled().find(name);
    for (Word mask = 0; mask < 64; mask += is_scaled_down ? 7 : 1) {
      const SmallInstance instance{graph_of_mask(4, mask)};
      for (const Daemon daemon : {Daemon::central, Daemon::distributed, Daemon::synchronous}) {
        const SearchResult result = search_instance(algorithm, instance, daemon, RunCost::rounds);
        const std::uint32_t rounds = RoundsByDefinition(algorithm, instance, daemon).worst();
        ASSERT_EQ(result.worst[RunCost::rounds], rounds) << name << " on graph " << mask;
        ASSERT_THAT(result.worst_run.back().action, testing::EndsWith("round " + std::to_string(rounds) + " ends"));
      }
    }
  }
}

// Over many seeds, a daemon should reach the worst case of so small a graph, and never pass it.
TEST(SeededDaemons, ReachTheCheckersWorstCasesAndNoMore) {
  const SmallInstance small{path_through({1, 3, 2})};
  const Instance instance(small.graph);
  for (const auto& [schedule, daemon] :
       {std::pair{Schedule::central, Daemon::central}, {Schedule::distributed, Daemon::distributed}}) {
    const Method method = method_of("goddard-mis", schedule);
    RunCosts most;
    for (std::uint64_t seed = 0; seed < 800; ++seed) {
      const std::unique_ptr<Solver> solver = method.make_solver(instance, seed, 0);
      solver->load({Value(seed & 1), Value(seed >> 1 & 1), Value(seed >> 2 & 1)});
      const Outcome outcome = solver->run({});
      for (const auto& [cost, count] : {std::pair{RunCost::moves, outcome.moves},
                                        {RunCost::steps, solver->steps()},
                                        {RunCost::rounds, outcome.rounds}})
        most[cost] = std::max(most[cost], static_cast<std::uint32_t>(count));
    }
    EXPECT_EQ(most.counts, search_instance(*method.algorithm, small, daemon).worst.counts) << name_of(schedule);
  }
}

TEST(SeededDaemons, SolveWithEveryRuleSetAndRepeatThemselves) {
  const Instance instance(family("gnm:nodes=40,edges=70"));
  for (const Algorithm& algorithm : bundled().all()) {
    for (const Schedule schedule : {Schedule::central, Schedule::distributed}) {
      if (!algorithm.is_rule_set() || algorithm.is_faulty || !algorithm.is_correct_under(schedule)) continue;
      const Start start = random_start(instance.graph(), algorithm.problem, 3);
      const Finished run = run_from(method_of(algorithm.name, schedule), instance, start);
      EXPECT_EQ(name_of(run.outcome.status) + fault_in(algorithm.problem, instance, run.values), "ok")
          << algorithm.name;
      EXPECT_EQ(run_from({&algorithm, schedule, Kernel::direct}, instance, start), run) << algorithm.name;
    }
  }
  EXPECT_THAT(error_of([] { Method::choose(bundled().find("hedetniemi-mis"), Schedule::distributed, {}, false); }),
              HasSubstr("central daemon"));
}

TEST(SeededDaemons, ReplayTheStepsOfExclusive) {
  const Instance instance(family("gnm:nodes=60,edges=120"));
  for (const char* name : {"mis", "mvc", "mds", "colouring", "hedetniemi-mds", "2ds"}) {
    const Method method = method_of(name, Schedule::exclusive, Kernel::direct);
    const Start start = random_start(instance.graph(), method.algorithm->problem, 3);
    const Finished run = run_from(method, instance, start);
    const std::unique_ptr<Solver> counter = method.make_round_counter(instance, 1);
    counter->reset(start);
    const Outcome replayed = counter->run({});
    EXPECT_EQ(std::tuple(replayed.moves, counter->steps(), counter->values()),
              std::tuple(run.outcome.moves, run.outcome.rounds, run.values))
        << name;
  }
}

TEST(SeededDaemons, HeedGuardsThatReadTheWholeGraph) {
  const Instance instance(family("gnm:nodes=1100,edges=12"));
  const Algorithm& algorithm = bundled().find("colouring-global");
  std::vector<Value> values(1100, 1);
  for (Node i = 0; i < 1100; ++i) values[i] = instance.graph().degree(i) > 0 ? 9 + i : 1;
  const Finished run = run_from(method_of(algorithm.name, Schedule::central), instance, {values, {}});
  EXPECT_EQ(name_of(run.outcome.status) + fault_in(algorithm.problem, instance, run.values), "ok");
}

}  // namespace
}  // namespace ella::detail
