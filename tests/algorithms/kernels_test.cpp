// What holds of particular kernels: the greedy oracle, extreme sizes, limits and repair.
#include <set>

#include "ella/algorithms/engine/generic/stale.hpp"
#include "tests/support.hpp"

namespace ella::detail {
namespace {

std::vector<Value> greedy_colours(const HostGraph& graph) {
  std::vector<Value> colours(graph.nodes());
  for (Node i = graph.nodes(); i-- > 0;) {
    std::set<Value> taken;
    for (const Node j : graph.neighbours(i)) taken.insert(colours[j]);
    for (colours[i] = 1; taken.count(colours[i]) != 0;) ++colours[i];
  }
  return colours;
}

// The first colour class of greedy colouring is the greedy independent set.
TEST(GreedyOracle, CleanStartsGiveTheGreedyResultUnderEverySchedule) {
  for (const char* name : {"gnm:nodes=1500,degree=9", "rmat:nodes=500,degree=8", "path:nodes=200"}) {
    const Instance instance(family(name));
    const Node nodes = instance.graph().nodes();
    const std::vector<Value> colours = greedy_colours(instance.graph());
    std::vector<Value> set(nodes);
    std::vector<Value> cover(nodes);
    for (Node i = 0; i < nodes; ++i) (colours[i] == 1 ? set : cover)[i] = 1;
    for (const Schedule schedule : {Schedule::async, Schedule::lockstep, Schedule::exclusive}) {
      for (const Kernel kernel : {Kernel::direct, Kernel::tracked, Kernel::tuned}) {
        for (const Shape& shape : {Shape(), eager_shape(8), eager_shape(12), gpu_shape()}) {
          EXPECT_EQ(run_from(method_of("mis", schedule, kernel), instance, {set_of(nodes, {}), {}}, shape).values, set);
          EXPECT_EQ(run_from(method_of("mvc", schedule, kernel), instance, {full_values(nodes), {}}, shape).values,
                    cover);
          EXPECT_EQ(run_from(method_of("colouring", schedule, kernel), instance,
                             {empty_values(nodes, ValueKind::colour), {}}, shape)
                        .values,
                    colours);
        }
      }
    }
    EXPECT_EQ(run_from(method_of("greedy-mis"), instance, {}).values, set);
    EXPECT_EQ(run_from(method_of("greedy-mvc"), instance, {}).values, cover);
    EXPECT_EQ(run_from(method_of("greedy-colouring"), instance, {}).values, colours);
  }
}

TEST(Colouring, UsesMoreThanAThousandColours) {
  const Instance instance(family("complete:nodes=1100"));
  for (const Shape& shape : {eager_shape(2), gpu_shape()}) {
    for (const Start& start :
         {Start{empty_values(1100, ValueKind::colour), {}}, random_start(instance.graph(), Problem::colouring, 1)}) {
      if (shape.wide && is_scaled_down) continue;
      const Finished run = run_from(method_of("colouring"), instance, start, shape);
      EXPECT_EQ(fault_in(Problem::colouring, instance, run.values), "");
      EXPECT_EQ(solution_size(definition_of(Problem::colouring), instance.network(), run.values.data()), 1100U);
    }
  }
}

TEST(Colouring, NeverOverflows) {
  const Instance instance(family("complete:nodes=4"));
  for (const char* name : {"colouring", "colouring-global"}) {
    for (const Schedule schedule : {Schedule::async, Schedule::lockstep}) {
      const Finished run =
          run_from(method_of(name, schedule), instance, {{UINT32_MAX, UINT32_MAX, UINT32_MAX - 1, UINT32_MAX - 1}, {}});
      EXPECT_EQ(fault_in(Problem::colouring, instance, run.values), "");
    }
  }
}

// Quadratic work on this graph would run into the time limit.
TEST(LargeStar, IsSolvedForEveryProblemFromEveryStart) {
  const Node nodes = is_scaled_down ? 70'000 : 300'000;
  const HostGraph graph = family("star:nodes=" + std::to_string(nodes));
  for (const char* name : {"mis", "mvc", "mds", "sdmds", "colouring", "2ds"}) {
    const ProblemDefinition& problem = bundled().find(name).problem;
    const Instance instance(graph, std::string(name) == "sdmds" ? generate_services(nodes, 4, 0.3, 1) : Services());
    for (const Schedule schedule : {Schedule::async, Schedule::lockstep}) {
      for (const Start& start : {Start{empty_values(nodes, problem.kind), {}}, Start{full_values(nodes), {}},
                                 random_start(graph, problem, 1)}) {
        const Finished run = run_from(method_of(name, schedule), instance, start, Shape::native());
        ASSERT_EQ(run.outcome.status, Status::ok) << name;
        EXPECT_EQ(fault_in(problem, instance, run.values), "") << name;
      }
    }
  }
}

TEST(Limits, AGuardThatWouldTakeYearsEndsAsATimeout) {
  const Instance instance(family("gnm:nodes=3000,degree=60"));
  const std::unique_ptr<Solver> solver =
      method_of("2ds", Schedule::lockstep, Kernel::direct).make_solver(instance, 1, 0);
  solver->load(run_from(method_of("mds"), instance, {set_of(3000, {}), {}}).values);
  EXPECT_EQ(solver->run({UINT64_MAX, 0.2}).status, Status::timeout);
}

TEST(Limits, ARunOverBudgetDivergesAndIsFinishedInLockstep) {
  if (!has_cpu_shape()) GTEST_SKIP();
  const Instance instance(family("path:nodes=300"));
  const Method method = method_of("mis", Schedule::async, Kernel::direct).in_order(Order::reverse);
  const std::unique_ptr<Solver> solver = method.make_solver(instance, 1, 0);
  solver->load(set_of(300, {}));
  Outcome outcome = solver->run({5, 300});
  ASSERT_EQ(outcome.status, Status::diverged);
  EXPECT_TRUE(finish_in_lockstep(method, instance, *solver, 300, outcome));
  EXPECT_EQ(outcome.status, Status::ok);
  EXPECT_EQ(outcome.moves, 150U);
  EXPECT_EQ(fault_in(Problem::mis, instance, solver->values()), "");
}

TEST(Repair, UndoesAnyDamageToAnyConvergedState) {
  std::uint64_t seed = 0;
  for (const char* name : {"mis", "mvc", "mds", "sdmds", "colouring", "2ds", "turau-mis"}) {
    const ProblemDefinition& problem = bundled().find(name).problem;
    for (const char* source : {"gnm:nodes=60,degree=4", "gnm:nodes=500,degree=7", "grid2d:nodes=100", "star:nodes=80",
                               "rmat:nodes=128,degree=6"}) {
      const HostGraph graph = family(source);
      for (const auto& [services, shape] : {std::pair{1U, Shape()}, {3U, Shape()}, {3U, gpu_shape(seed / 10 % 3)}}) {
        const Instance instance(graph, bundled().find(name).takes_services
                                           ? generate_services(graph.nodes(), services, 0.6, seed)
                                           : Services());
        const std::unique_ptr<Solver> solver = method_of(name).make_solver(instance, 1, 0, shape);
        for (int round = 0; round < (is_scaled_down ? 20 : 150) / (shape.wide ? 4 : 1); ++round) {
          solver->reset(random_start(graph, problem, ++seed));
          solver->run({});
          const std::vector<Fault> faults = draw_faults(graph, problem, 1 + seed % 40, ~seed);
          std::vector<Node> changed(faults.size());
          std::transform(faults.begin(), faults.end(), changed.begin(), [](const Fault& fault) { return fault.node; });
          solver->strike(faults);
          ASSERT_EQ(solver->repair(changed, {}).status, Status::ok);
          ASSERT_EQ(fault_in(problem, instance, solver->values()), "") << name << " on " << source << ", seed " << seed;
        }
      }
    }
  }
}

// A repair that scanned the graph would also repair the fault that it was not told of.
TEST(Repair, LooksOnlyNearTheDamage) {
  const Instance instance(family("path:nodes=1000"));
  for (const auto& [name, shape] : {std::pair{"mis", gpu_shape()},
                                    {"colouring", gpu_shape()},
                                    {"mis", Shape()},
                                    {"mds", Shape()},
                                    {"colouring", Shape()},
                                    {"2ds", Shape()}}) {
    if (!shape.wide && !has_cpu_shape()) continue;
    const ProblemDefinition& problem = bundled().find(name).problem;
    const std::unique_ptr<Solver> solver = method_of(name).make_solver(instance, 1, 0, shape);
    solver->load(empty_values(1000, problem.kind));
    solver->run({});
    const std::vector<Value> before = solver->values();
    const auto spoil = [&](Node i) { return Fault{i, problem == Problem::colouring ? 9 : before[i] ^ 1, 0}; };
    solver->strike({spoil(100), spoil(900)});
    EXPECT_GT(solver->repair({100}, {}).moves, 0U) << name;
    EXPECT_EQ(solver->values()[900], spoil(900).value) << name;
    solver->run({});
    EXPECT_EQ(fault_in(problem, instance, solver->values()), "") << name;
  }
}

TEST(StaleSchedule, CopiesNeverGoBackAndLagAtMostTheDelay) {
  std::uint32_t oldest = 0;
  for (std::uint64_t link = 0; link < 200; ++link) {
    for (Count step = 1; step < 60; ++step) {
      const std::uint32_t age = StaleClock{step, 6}.age_of_copy(mix(link));
      ASSERT_LE(age, (StaleClock{step - 1, 6}.age_of_copy(mix(link))) + 1);
      oldest = std::max(oldest, age);
    }
  }
  EXPECT_EQ(oldest, 5U);
}

TEST(StaleSchedule, RemaindersAreExactWithoutDivision) {
  for (const std::uint32_t period : {1U, 2U, 3U, 17U, 1001U}) {
    for (std::uint64_t k = 0; k < 2000; ++k) {
      for (const std::uint64_t number : {k, ~k, mix(k)})
        ASSERT_EQ((StaleClock{0, period}.within_period(number)), number % period);
    }
  }
}

TEST(StaleSchedule, WithoutDelayIsLockstep) {
  const Instance instance(family("gnm:nodes=300,degree=6"));
  const Start start = random_start(instance.graph(), Problem::mis, 3);
  const Finished lockstep = run_from(method_of("mis", Schedule::lockstep), instance, start);
  const std::unique_ptr<Solver> stale = method_of("mis", Schedule::stale).make_solver(instance, 1, 0);
  stale->reset(start);
  const Outcome outcome = stale->run({});
  EXPECT_EQ(std::tuple(stale->values(), outcome.moves, outcome.rounds),
            std::tuple(lockstep.values, lockstep.outcome.moves, lockstep.outcome.rounds));
}

}  // namespace
}  // namespace ella::detail
