// Hubs and chains. Quadratic work on graphs of these sizes would run into the time limit.
#include "ella/inputs/graph/ids.hpp"
#include "tests/support.hpp"

namespace ella::detail {
namespace {

using AdversarialFamily = testing::TestWithParam<const char*>;

TEST_P(AdversarialFamily, IsSolvedAndRepairedFromEveryStartInEveryOrderOfIds) {
  // The small graph has hubs just long enough for their own code.
  for (const Node nodes : {700U, is_scaled_down ? 3'000U : 80'000U}) {
    const HostGraph natural = family(GetParam() + std::to_string(nodes));
    for (const Ids ids : {Ids::natural, Ids::random, Ids::degree}) {
      const HostGraph graph = relabel(natural, assign_ids(natural, ids, true, 1));
      for (const char* name : {"mis", "mds", "sdmds", "colouring", "2ds"}) {
        const ProblemDefinition& problem = bundled().find(name).problem;
        const Instance instance(graph,
                                bundled().find(name).takes_services ? generate_services(nodes, 4, 0.3, 1) : Services());
        for (const Schedule schedule : {Schedule::async, Schedule::lockstep}) {
          const std::unique_ptr<Solver> solver = method_of(name, schedule).make_solver(instance, 1, 0, {});
          const auto expect_sound = [&](const Outcome& outcome) {
            ASSERT_EQ(outcome.status, Status::ok) << name << " " << name_of(schedule);
            ASSERT_EQ(fault_in(problem, instance, solver->values()), "") << name << " " << name_of(schedule);
          };
          for (const Start& start : {Start{empty_values(nodes, problem.kind), {}}, Start{full_values(nodes), {}},
                                     random_start(graph, problem, 1)}) {
            solver->reset(start);
            expect_sound(solver->run({UINT64_MAX, 5}));
          }
          const std::vector<Node> changed = {0, 1, nodes / 2, nodes - 1};
          for (const Node i : changed)
            solver->strike({{i, problem == Problem::colouring ? 1 : solver->value(i) ^ 1, 0}});
          expect_sound(solver->repair(changed, {UINT64_MAX, 5}));
        }
      }
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Families, AdversarialFamily,
                         testing::Values("hubs:nodes=", "hubs:hubs=5,nodes=", "nested-stars:nodes=", "cliques:nodes="));

TEST(Repair, HandsOverToAScanWhenAHubMakesItDearer) {
  if (!has_cpu_shape()) GTEST_SKIP();
  const Node nodes = is_scaled_down ? 20'000 : 200'000;
  const Instance star(family("star:nodes=" + std::to_string(nodes)));
  for (const char* name : {"mis", "mds", "2ds"}) {
    const std::unique_ptr<Solver> solver = method_of(name).make_solver(star, 1, 0, {});
    solver->load(set_of(nodes, {nodes / 2}));
    const Outcome outcome = solver->repair({0, nodes / 2 - 1}, {UINT64_MAX, 5});
    EXPECT_EQ(outcome.status, Status::ok) << name;
    EXPECT_GT(outcome.rounds, 1U) << name;
    EXPECT_EQ(fault_in(bundled().find(name).problem, star, solver->values()), "") << name;
  }
}

// With no time at all, a pass that went on to its end would have made moves.
TEST(Limits, EveryTunedKernelStopsInsideAPassAndCanRunAgain) {
  if (!has_cpu_shape()) GTEST_SKIP();
  const Instance instance(family("gnm:nodes=60000,degree=40"));
  for (const Method& method : hand_tuned_methods()) {
    const Algorithm& algorithm = *method.algorithm;
    if (method.schedule == Schedule::native || !algorithm.mirror_of.empty()) continue;
    const std::unique_ptr<Solver> solver = method.make_solver(instance, 1, 0, {});
    solver->reset(random_start(instance.graph(), algorithm.problem, 1));
    const Outcome cut = solver->run({UINT64_MAX, 1e-9});
    EXPECT_EQ(std::pair(cut.status, cut.moves), std::pair(Status::timeout, std::uint64_t{0})) << method.engine().name;
    if (is_scaled_down && algorithm.problem == Problem::two_ds) continue;
    EXPECT_EQ(solver->run({}).status, Status::ok) << method.engine().name;
    EXPECT_EQ(fault_in(algorithm.problem, instance, solver->values()), "") << method.engine().name;
  }
}

}  // namespace
}  // namespace ella::detail
