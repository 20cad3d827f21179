// The tuned kernels of SDMDS with several services, whose masks are bytes up to eight and words beyond.
#include "tests/support.hpp"

namespace ella::detail {
namespace {

// Greedy as its definition has it.
std::vector<Value> plain_greedy(const Instance& instance) {
  const HostGraph& graph = instance.graph();
  const ServiceSets sets = instance.services().sets();
  std::vector<Value> is_in(graph.nodes());
  const auto is_content = [&](Node i) {
    for (std::size_t word = 0; word < sets.words && is_in[i] == 0; ++word) {
      Word wanted = sets.demanded(i, word);
      for (const Node j : graph.neighbours(i)) wanted &= is_in[j] != 0 ? ~sets.offered(j, word) : ~Word{0};
      if (wanted != 0) return false;
    }
    return true;
  };
  for (Node i = graph.nodes(); i-- > 0;) is_in[i] = is_content(i) ? 0 : 1;
  for (Node i = graph.nodes(); i-- > 0;) {
    if (is_in[i] == 0) continue;
    is_in[i] = 0;
    const Neighbours row = graph.neighbours(i);
    if (!is_content(i) || !std::all_of(row.begin(), row.end(), is_content)) is_in[i] = 1;
  }
  return is_in;
}

class ServiceCount : public testing::TestWithParam<std::size_t> {
 protected:
  static std::vector<Instance> instances() {
    std::vector<Instance> all;
    for (const char* name : {"gnm:nodes=500,degree=14", "rmat:nodes=512,degree=16", "star:nodes=300"}) {
      const HostGraph graph = family(name);
      all.emplace_back(graph, generate_services(graph.nodes(), GetParam(), GetParam() > 9 ? 0.7 : 0.5, all.size()));
    }
    return all;
  }
};

TEST_P(ServiceCount, GreedyAndOneAsyncWorkerGiveTheSetOfTheDefinition) {
  for (const Instance& instance : instances()) {
    const Start empty{std::vector<Value>(instance.graph().nodes()), {}};
    const std::vector<Value> expected = plain_greedy(instance);
    EXPECT_EQ(run_from(method_of("greedy-sdmds"), instance, empty).values, expected);
    if (!has_cpu_shape()) continue;
    EXPECT_EQ(run_from(method_of("sdmds"), instance, empty).values, expected);
  }
}

TEST_P(ServiceCount, EveryShapeReachesAMinimalSetAndThenLeavesItAlone) {
  std::uint64_t seed = 0;
  for (const Instance& instance : instances()) {
    for (const Schedule schedule : {Schedule::async, Schedule::lockstep}) {
      const Method method = method_of("sdmds", schedule);
      const ProblemDefinition& problem = method.algorithm->problem;
      for (const Shape& shape : {Shape(), eager_shape(4), gpu_shape()}) {
        for (const Start& start : {Start{std::vector<Value>(instance.graph().nodes()), {}},
                                   random_start(instance.graph(), problem, ++seed)}) {
          const Finished run = run_from(method, instance, start, shape);
          ASSERT_EQ(fault_in(problem, instance, run.values), "") << name_of(schedule) << ", seed " << seed;
          EXPECT_EQ(run_from(method, instance, {run.values, {}}, shape).outcome.moves, 0U) << "seed " << seed;
        }
      }
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Services, ServiceCount, testing::Values(2, 8, 9, 64, 65, 256));

}  // namespace
}  // namespace ella::detail
