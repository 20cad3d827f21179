// What the wide shape asks of a GPU, counted on whatever back end this is.
#include "ella/algorithms/engine/backend/traffic.hpp"
#include "ella/inputs/graph/ids.hpp"
#include "ella/results/row.hpp"
#include "tests/support.hpp"

namespace ella::detail {
namespace {

struct Counted {
  Traffic traffic;
  std::uint64_t visits;
  std::uint64_t visits_by_one_team;
  std::uint32_t longest_run;
};

Counted run_wide(const Method& method, const Instance& instance, std::uint64_t adversary) {
  VisitCounts visits;
  Shape shape = Shape::native();
  shape.wide = true;
  shape.adversary = adversary;
  shape.visits = &visits;
  const ProblemDefinition& problem = method.algorithm->problem;
  const std::unique_ptr<Solver> solver = method.make_solver(instance, 1, 0, shape);
  solver->load(clean_values(problem, instance.network()));
  EXPECT_EQ(solver->run({}).status, Status::ok);
  const Traffic traffic = traffic_of_last_run();
  EXPECT_EQ(fault_in(problem, instance, solver->values()), "");
  EXPECT_GE(visits.all, instance.graph().nodes() / 2);
  EXPECT_GT(visits.longest_run, 0U);
  return {traffic, visits.all, visits.by_one_team, visits.longest_run};
}

// The threads' own order, from the lowest id up, and shuffled.
std::vector<std::uint64_t> adversaries() {
  return has_cpu_shape() ? std::vector<std::uint64_t>{0, 1, 2} : std::vector<std::uint64_t>{0};
}

using SpeedGraph = testing::TestWithParam<const char*>;

TEST_P(SpeedGraph, TakesFewLaunchesAndKeepsManyTeamsBusy) {
  if (is_scaled_down) GTEST_SKIP() << "the limits are for graphs of full size, which take too long here";
  const HostGraph natural = family(GetParam());
  const Instance instance(relabel(natural, assign_ids(natural, Ids::random, false, 1)));
  const auto expect_at_most = [&](const char* name, std::uint64_t adversary, unsigned launches, unsigned fences) {
    if (adversary != 0 && !has_cpu_shape()) return;
    SCOPED_TRACE(std::string(name) + ", adversary " + std::to_string(adversary));
    const Counted run = run_wide(method_of(name), instance, adversary);
    EXPECT_LE(run.traffic.launches, launches);
    EXPECT_LE(run.traffic.fences, fences);
    EXPECT_LE(20 * run.visits_by_one_team, run.visits);
    EXPECT_LE(run.longest_run, 64U);
  };
  for (const std::uint64_t adversary : {0, 1, 2}) expect_at_most("mis", adversary, 10, 3);
  expect_at_most("mvc", 0, 10, 3);
  // Among hubs there is a launch for each colour, and these take 235.
  const bool has_hubs = instance.graph().max_degree() >= Shape().hub_degree;
  for (const std::uint64_t adversary : {0, 1})
    expect_at_most("colouring", adversary, has_hubs ? 300 : 50, has_hubs ? 10 : 6);
}

INSTANTIATE_TEST_SUITE_P(Launches, SpeedGraph,
                         testing::Values("gnm:nodes=2000000,edges=20000000", "rmat:nodes=1048576,edges=16000000",
                                         "grid3d:nodes=2097152"));

using Chain = testing::TestWithParam<const char*>;

void expect_few_launches_on_chain(const Method& method, const Instance& instance, std::uint64_t adversary) {
  SCOPED_TRACE(method.engine().name + ", adversary " + std::to_string(adversary));
  const Counted run = run_wide(method, instance, adversary);
  EXPECT_LE(run.traffic.launches, 60U);
  EXPECT_LE(run.traffic.fences, 20U);
  // Only in the threads' own order does a sweep make several attempts.
  EXPECT_LE(run.visits, (adversary == 0 ? 80 : 40) * std::uint64_t{instance.graph().nodes()});
}

TEST_P(Chain, TakesFewLaunchesAndLinearWorkInNaturalOrder) {
  const Instance instance(family(GetParam() + std::string(is_scaled_down ? "10000" : "1000000")));
  for (const char* name : {"mis", "colouring"}) {
    for (const std::uint64_t adversary : adversaries())
      expect_few_launches_on_chain(method_of(name), instance, adversary);
  }
}

TEST_P(Chain, CostsTheRivalsInLockstepNoMore) {
  const Instance instance(family(GetParam() + std::string(is_scaled_down ? "10000" : "90000")));
  for (const char* name : {"mis", "colouring", "turau-mis"})
    expect_few_launches_on_chain(method_of(name, Schedule::lockstep), instance, 1);
}

INSTANTIATE_TEST_SUITE_P(Launches, Chain, testing::Values("path:nodes=", "grid2d:nodes="));

TEST(Launches, TheAdversaryLetsNoSweepRunAlongAChain) {
  if (!has_cpu_shape()) GTEST_SKIP();
  const Instance path(family("path:nodes=20000"));
  const Counted run = run_wide(method_of("mis"), path, 1);
  EXPECT_GT(run.visits, 5U * 19000);
  EXPECT_GT(run.visits_by_one_team, 15000U);
}

TEST(Launches, VisitsAreCountedOnEveryBackEnd) {
  const Counted small = run_wide(method_of("mis"), Instance(family("star:nodes=100")), 0);
  EXPECT_EQ(small.visits_by_one_team, small.visits);
  EXPECT_LE(small.visits, 7U * 100) << "a hub's visit counts once, and not once for each lane";
  const Counted large = run_wide(method_of("mis"), Instance(family("gnm:nodes=9000,degree=4")), 0);
  EXPECT_LT(large.visits_by_one_team, large.visits);
}

TEST(Launches, OneTeamGetsNoListOfManyHubs) {
  const Instance dense(family("gnm:nodes=600,degree=100"));
  for (const char* name : {"mis", "colouring"}) {
    const Counted run = run_wide(method_of(name), dense, has_cpu_shape() ? 1 : 0);
    EXPECT_LE(5 * run.visits_by_one_team, run.visits) << name;
  }
}

// The longest chain of ids here has hundreds of nodes, and the colours are beyond the 32 that one scan looks at.
TEST(Launches, ColouringHubsTakesAboutAStepForEachColour) {
  const Instance skewed(family(is_scaled_down ? "rmat:nodes=4096,degree=32" : "rmat:nodes=32768,degree=32"));
  const Start empty{empty_values(skewed.graph().nodes(), ValueKind::colour), {}};
  const Finished lockstep = run_from(method_of("colouring", Schedule::lockstep), skewed, empty);
  const Value colours = *std::max_element(lockstep.values.begin(), lockstep.values.end());
  ASSERT_GT(colours, 32U);
  ASSERT_GT(lockstep.outcome.rounds, 3 * colours);
  Shape shape = gpu_shape(1);
  shape.most_for_one_team = 0;
  EXPECT_EQ(run_from(method_of("colouring"), skewed, empty, shape).values, lockstep.values);
  EXPECT_LE(traffic_of_last_run().launches, 2 * colours + 32);
}

TEST(Launches, AListThatOutlastsTheTimeLimitEndsAsATimeoutAndCanRunAgain) {
  const Instance path(family("path:nodes=5000"));
  for (const char* name : {"mis", "colouring", "mds"}) {
    for (const Schedule schedule : {Schedule::async, Schedule::lockstep}) {
      const ProblemDefinition& problem = bundled().find(name).problem;
      const std::unique_ptr<Solver> solver = method_of(name, schedule).make_solver(path, 1, 0, gpu_shape(1));
      solver->load(clean_values(problem, path.network()));
      EXPECT_EQ(solver->run({UINT64_MAX, 1e-9}).status, Status::timeout) << name;
      EXPECT_EQ(solver->run({}).status, Status::ok) << name;
      EXPECT_EQ(fault_in(problem, path, solver->values()), "") << name;
    }
  }
}

using WideShape = InFolder;

TEST_F(WideShape, IsAFlagASuiteKeyAndThreeColumns) {
  EXPECT_THAT(ella({"solve", "path:nodes=99", "--algorithm", "mis", "--shape", "wide"}).errors,
              HasSubstr("2 launches, 2 fences"));
  EXPECT_EQ(ella({"solve", "path:nodes=99", "--algorithm", "greedy-mis", "--shape", "wide"}).status, 2);
  const std::string suite = file("s.yaml",
                                 "repetitions: 1\nstart: clean\nshape: [native, wide]\ngraphs: [path:nodes=99]\n"
                                 "runs: [{algorithm: [mis, greedy-mis]}]\n");
  ASSERT_EQ(ella({"run", suite, "-o", path("r.csv")}).status, 0);
  const Rows rows = read_result_files({path("r.csv")});
  EXPECT_EQ(rows.size(), 3U);
  const Rows wide = select_rows(rows, [](const Row& row) { return row.shape == "wide"; });
  ASSERT_EQ(wide.size(), 1U);
  EXPECT_EQ(std::pair(wide[0].launches, wide[0].fences), std::pair(std::uint64_t{2}, std::uint64_t{2}));
  EXPECT_THAT(ella({"run", suite, "--dry-run", "--shape", "native"}).output, Not(HasSubstr("shape:wide")));
  EXPECT_THAT(ella({"report", path("r.csv")}).output, HasSubstr("Fences, mis"));
}

TEST_F(WideShape, ConfiguringFindsTheGpuAndItsNameInKokkos) {
  std::filesystem::create_directory(path("cmake"));
  file("cmake/kokkos_arch.cmake", "check_cuda_arch(AMPERE80 sm_80)\nCHECK_CUDA_ARCH(AMPERE86  sm_86)\n");
  const std::string script = file(
      "ask.cmake", "include(\"" + source_folder() +
                       "/cmake/CudaArch.cmake\")\nella_detect_gpu(gpu)\n"
                       "ella_name_cuda_arch(\"${CMAKE_CURRENT_LIST_DIR}\" \"${gpu}\" name)\nmessage(\"${name}\")\n");
  const auto configure_with = [&](const std::string& capability) {
    std::filesystem::permissions(file("nvidia-smi", "#!/bin/sh\necho " + capability + "\n"),
                                 std::filesystem::perms::owner_all);
    return run_process({"env", "PATH=" + path(""), cmake_program(), "-P", script}, "").errors;
  };
  EXPECT_EQ(configure_with("8.0"), "AMPERE80\n");
  EXPECT_EQ(configure_with("8.9"), "AMPERE86\n");
  EXPECT_THAT(configure_with("9.0"), HasSubstr("does not know the GPU 90"));
}

}  // namespace
}  // namespace ella::detail
