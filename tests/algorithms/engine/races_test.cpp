// The tuned kernels on up to 64 threads, which give up their cores at seeded steps.
#include "ella/algorithms/engine/passes/ordered.hpp"
#include "tests/support.hpp"

namespace ella::detail {

// A node waits for the one 64 above it, in those chunks that the seed picks. Others are never blocked.
struct PatchyChain {
  static constexpr bool skips_isolated = false;
  std::uint8_t* is_visited;
  Node nodes;
  std::uint64_t seed;

  Word word(std::size_t index) const { return existing_nodes(index, nodes); }
  static bool contains(Node /*i*/) { return true; }
  Node visit(Node i, const VisitContext& /*context*/) const {
    const std::uint64_t kind = mix(seed, i / 64) % 8;
    const bool waits = kind < 5 || (kind == 5 && i % 64 < 8);
    if (waits && i + 64 < nodes && load(&is_visited[i + 64]) == 0) return i + 64;
    store(&is_visited[i], 1);
    return unblocked;
  }
};

namespace {

class Yielding {
 public:
  explicit Yielding(std::uint64_t seed) { yield_seed = seed; }
  Yielding(const Yielding&) = delete;
  Yielding& operator=(const Yielding&) = delete;
  ~Yielding() { yield_seed = 0; }
};

TEST(YieldStress, AWorkerThatRetiresFirstFinishesItsChunks) {
  if (!has_cpu_shape()) GTEST_SKIP();
  const HostGraph graph = family("gnm:nodes=4096,edges=0");
  for (std::uint64_t seed = 1; seed <= (is_scaled_down ? 300 : 2000); ++seed) {
    const Yielding yielding(seed);
    std::vector<std::uint8_t> is_visited(graph.nodes());
    ChunkedPass<PatchyChain> pass(with_long_offsets(graph.adjacency()), {is_visited.data(), graph.nodes(), seed}, 1, 8);
    run_workers("test", 8, [&](int worker) { pass.work(worker); });
    ASSERT_EQ(std::count(is_visited.begin(), is_visited.end(), 0), 0) << "seed " << seed;
  }
}

// One method for each hand-tuned kernel, and the tracked one for each way that it keeps statuses.
std::vector<Method> racing_methods() {
  std::map<std::string, Method> by_engine;
  for (const Method& method : hand_tuned_methods()) {
    if (method.schedule <= Schedule::lockstep)
      by_engine.emplace(method.engine().name + (method.algorithm->takes_services ? "+" : ""), method);
  }
  std::vector<Method> methods;
  for (const char* name : {"mis", "mds", "colouring"})
    methods.push_back(method_of(name, Schedule::async, Kernel::tracked));
  for (const char* name : {"turau-mds", "colouring"})
    methods.push_back(method_of(name, Schedule::lockstep, Kernel::tracked));
  for (const auto& entry : by_engine) methods.push_back(entry.second);
  return methods;
}

using KernelYieldStress = testing::TestWithParam<Method>;

TEST_P(KernelYieldStress, GivesAValidResultOnThreeToSixtyFourThreads) {
  constexpr int wide = 0;
  const Method& method = GetParam();
  const ProblemDefinition& problem = method.algorithm->problem;
  const bool is_async = method.schedule == Schedule::async;
  const std::string nodes = is_async && method.kernel == Kernel::tuned ? "nodes=4500" : "nodes=600";
  std::uint64_t seed = 0;
  for (const char* name : {"gnm:degree=8,", "rmat:degree=6,", "grid2d:", "nested-stars:"}) {
    const HostGraph graph = family(name + nodes);
    for (const int workers : is_async ? std::vector{3, 5, 8, 17, 33, 64, wide} : std::vector{3, 64, wide}) {
      ++seed;
      const Instance instance(graph, method.algorithm->takes_services
                                         ? generate_services(graph.nodes(), 1 + seed % 3, 0.6, seed)
                                         : Services());
      const Start start =
          seed % 5 < 2 ? Start{empty_values(graph.nodes(), problem.kind), {}} : random_start(graph, problem, seed);
      const Finished alone = run_from(method, instance, start);
      const Yielding yielding(seed);
      const Finished run = run_from(method, instance, start, workers == wide ? gpu_shape() : eager_shape(workers));
      ASSERT_EQ(run.outcome.status, Status::ok) << name << " seed " << seed;
      ASSERT_EQ(fault_in(problem, instance, run.values), "") << name << " seed " << seed;
      ASSERT_TRUE(is_async || run == alone) << name << " seed " << seed;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Registry, KernelYieldStress, testing::ValuesIn(racing_methods()), name_of_method);

// A GPU's team has eight warps. In the other tests a host's has one, which never waits at a barrier.
TEST(TeamStress, WarpsOfOneTeamShareAListFromStepToStep) {
  std::uint64_t seed = 0;
  const std::vector<Method> methods = {method_of("mis"), method_of("colouring"), method_of("mis", Schedule::lockstep),
                                       method_of("turau-mis"), method_of("jones-plassmann-colouring")};
  for (const char* name : {"grid2d:nodes=400", "gnm:nodes=400,degree=6", "rmat:nodes=512,degree=8"}) {
    const Instance instance(family(name));
    for (const Method& method : methods) {
      const Start start{empty_values(instance.graph().nodes(), method.algorithm->problem.kind), {}};
      const Finished alone = run_from(method, instance, start);
      for (const Node most_for_one_team : {12, 2048}) {
        Shape shape = gpu_shape();
        shape.most_for_one_team = most_for_one_team;
        shape.host_team_size = 2 + static_cast<int>(++seed % 3);
        const Yielding yielding(seed);
        ASSERT_EQ(run_from(method, instance, start, shape), alone)
            << method.engine().name << " on " << name << ", seed " << seed;
      }
    }
  }
}

}  // namespace
}  // namespace ella::detail
