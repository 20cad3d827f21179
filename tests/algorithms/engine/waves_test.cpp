// The tuned lockstep kernels, on graphs whose long chains make them turn from scans to lists.
#include "tests/support.hpp"

namespace ella::detail {
namespace {

// A path in natural order, with a random graph and a hub hanging on its low end, so that large rounds follow small
// ones.
HostGraph chain_into_a_crowd(Node chain, Node crowd) {
  const HostGraph random = family("gnm:degree=6,nodes=" + std::to_string(crowd));
  std::vector<Edge> edges;
  for (Node i = 0; i < crowd; ++i) {
    for (const Node j : random.neighbours(i).above(i)) edges.push_back({i, j});
    edges.push_back({i, crowd + i % 2});
  }
  for (Node i = crowd + 1; i < crowd + chain; ++i) edges.push_back({i - 1, i});
  for (Node i = crowd; i < crowd + chain; i += 2) edges.push_back({0, i});
  return build_graph(crowd + chain, {edges});
}

TEST(Waves, MakeTheRoundsOfTheDirectKernelOnLongChains) {
  std::uint64_t seed = 0;
  for (const HostGraph& graph : {family("path:nodes=700"), family("grid2d:nodes=2500"), chain_into_a_crowd(400, 500),
                                 chain_into_a_crowd(401, 500)}) {
    const Instance instance(graph);
    for (const char* name : {"mis", "mis-tiebreak", "turau-mis", "colouring"}) {
      const ProblemDefinition& problem = bundled().find(name).problem;
      std::vector<Start> starts = {{empty_values(graph.nodes(), problem.kind), {}}};
      // From other starts the tuned colouring makes two of the rules' moves as one.
      for (const Node faults : {1U, 5U, graph.nodes()}) {
        if (problem == Problem::mis) starts.push_back({starts[0].values, draw_faults(graph, problem, faults, ++seed)});
      }
      for (const Start& start : starts) {
        const Finished direct = run_from(method_of(name, Schedule::lockstep, Kernel::direct), instance, start);
        for (const Shape& shape : {Shape(), eager_shape(3), gpu_shape(), gpu_shape(1)}) {
          EXPECT_EQ(run_from(method_of(name, Schedule::lockstep), instance, start, shape), direct)
              << name << " on " << graph.nodes() << " nodes, workers " << shape.workers;
        }
      }
    }
  }
}

// The wide shape turns from sweeps to wait lists after a fixed number of rounds. These chains end all around that.
TEST(Waves, AreTheSameInTheWideShapeWhereverTheSweepsEnd) {
  std::vector<HostGraph> graphs = {family("rmat:nodes=4096,degree=6")};
  for (Node chain = 9; chain <= 36; chain += is_scaled_down ? 3 : 1) graphs.push_back(chain_into_a_crowd(chain, 60));
  for (const HostGraph& graph : graphs) {
    const Instance instance(graph);
    for (const char* name : {"mis", "turau-mis", "colouring", "luby-mis", "jones-plassmann-colouring"}) {
      const Method method = method_of(name, Schedule::lockstep);
      const Start start{empty_values(graph.nodes(), method.algorithm->problem.kind), {}};
      const Finished expected = run_from(method, instance, start);
      for (const Shape& shape : {gpu_shape(), gpu_shape(1), gpu_shape(2)})
        EXPECT_EQ(run_from(method, instance, start, shape), expected) << name << " on " << graph.nodes() << " nodes";
    }
  }
}

// A scan of the bits in each round would take 10^11 steps here, and run into the time limit.
TEST(Waves, TakeAPathOfMillionsOfNodesInNaturalOrder) {
  const Node nodes = is_scaled_down || !has_cpu_shape() ? 200'000 : 4'000'000;
  const Instance instance(family("path:nodes=" + std::to_string(nodes)));
  for (const auto& [name, rounds] : {std::pair{"mis", nodes / 2}, {"turau-mis", nodes + 1}, {"colouring", nodes}}) {
    const std::unique_ptr<Solver> solver = method_of(name, Schedule::lockstep).make_solver(instance, 1, 0);
    solver->load(empty_values(nodes, bundled().find(name).problem.kind));
    const Outcome outcome = solver->run({UINT64_MAX, 30});
    EXPECT_EQ(outcome.status, Status::ok) << name;
    EXPECT_EQ(outcome.rounds, rounds) << name;
  }
}

}  // namespace
}  // namespace ella::detail
