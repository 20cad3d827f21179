// One body for every registered algorithm, schedule and kernel.
#include "ella/harness/check/small_graphs.hpp"
#include "ella/inputs/graph/ids.hpp"
#include "tests/support.hpp"

namespace ella::detail {
namespace {

std::vector<Method> sound_methods(const std::function<bool(const Method&)>& keep) {
  std::vector<Method> methods;
  for (const Algorithm& algorithm : bundled().all()) {
    // A mirror runs the kernels of its twin, so one is enough for the slow builds.
    if (is_scaled_down && !algorithm.mirror_of.empty() && algorithm.name != "mvc") continue;
    for (const Schedule schedule : algorithm.schedules) {
      for (const Kernel kernel : {Kernel::direct, Kernel::tracked, Kernel::tuned}) {
        const Method method{&algorithm, schedule, kernel};
        if (kernel == Kernel::tuned && !method.is_hand_tuned()) continue;  // That is the tracked one again.
        if (method.has_kernel(kernel) && method.is_sound() && keep(method)) methods.push_back(method);
      }
    }
  }
  return methods;
}

class MethodTest : public testing::TestWithParam<Method> {
 protected:
  const Method& method() const { return GetParam(); }
  const Algorithm& algorithm() const { return *method().algorithm; }
  const ProblemDefinition& problem() const { return algorithm().problem; }

  Instance instance_of(const HostGraph& graph, std::uint64_t seed) const {
    const std::vector<std::size_t> counts = {0, 1, 2, 3, 70, 300};
    const std::size_t count = algorithm().takes_services ? counts[seed % counts.size()] : 0;
    return Instance(graph, count == 0 ? Services()
                                      : generate_services(graph.nodes(), count,
                                                          count > 3 ? 1.5 / static_cast<double>(count) : 0.6, seed));
  }

  // Bounds are for fresh reads. The printed colouring rule breaks its own in lockstep, as corrections_test.cpp shows.
  bool claims_bound(bool has_threads) const {
    const Schedule schedule = method().schedule;
    if (algorithm().bound.limit == nullptr || schedule == Schedule::stale) return false;
    if (schedule == Schedule::lockstep) return algorithm().name != "colouring-global";
    return !algorithm().bound.counts_rounds && !(schedule == Schedule::async && (has_threads || !has_cpu_shape()));
  }

  testing::AssertionResult is_sound(const Instance& instance, const Finished& run, bool has_threads = false) const {
    if (run.outcome.status != Status::ok) return testing::AssertionFailure() << name_of(run.outcome.status);
    if (const std::string fault = fault_in(problem(), instance, run.values); !fault.empty())
      return testing::AssertionFailure() << fault;
    if (!claims_bound(has_threads)) return testing::AssertionSuccess();
    const Bound& bound = algorithm().bound;
    const std::uint64_t used = bound.counts_rounds ? run.outcome.rounds : run.outcome.moves;
    const double limit = bound.limit(instance.graph().nodes(), static_cast<double>(instance.graph().edges()));
    return static_cast<double>(used) <= limit ? testing::AssertionSuccess()
                                              : testing::AssertionFailure() << used << " is over the bound " << limit;
  }

  // The direct kernels of these cost a high power of the size.
  std::vector<HostGraph> varied_graphs() const {
    const bool is_costly = (problem() == Problem::two_ds && method().kernel != Kernel::tuned) ||
                           algorithm().name == "colouring-global" || method().schedule == Schedule::stale;
    const std::string nodes = is_costly ? "nodes=30" : is_scaled_down ? "nodes=140" : "nodes=330";
    std::vector<HostGraph> graphs = {HostGraph(),
                                     family("gnm:edges=0," + nodes),
                                     family("complete:nodes=12"),
                                     family("star:" + nodes),
                                     family("path:nodes=70"),
                                     family("grid2d:nodes=64"),
                                     family("rmat:degree=5," + nodes),
                                     family("gnm:degree=6," + nodes)};
    if (!is_costly) graphs.push_back(family("gnm:nodes=100,degree=18"));
    for (const char* name : {"star:", "path:", "tree:"}) {
      const HostGraph graph = family(name + nodes);
      graphs.push_back(relabel(graph, assign_ids(graph, Ids::random, false, 5)));
    }
    return graphs;
  }
};

using EveryMethod = MethodTest;

TEST_P(EveryMethod, ConvergesFromEveryStartOfEverySmallGraph) {
  const bool is_colouring = problem() == Problem::colouring;
  const Node most_nodes = (is_colouring ? 4 : 5) - (is_scaled_down ? 1 : 0);
  for (Node nodes = 1; nodes <= most_nodes; ++nodes) {
    for (Word mask = 0; mask < Word{1} << pair_count(nodes); ++mask) {
      const Instance instance = instance_of(graph_of_mask(nodes, mask), mask);
      const std::unique_ptr<Solver> solver = method().make_solver(instance, mask, 2, {});
      const Limits limits{method().move_budget(instance.graph(), 2), 300};
      const Node bits = is_colouring ? 2 : 1;
      for (Word start = 0; start < (algorithm().needs_clean_start ? 1 : Word{1} << (bits * nodes)); ++start) {
        std::vector<Value> values(nodes);
        for (Node i = 0; i < nodes; ++i) {
          const auto digit = static_cast<Value>(start >> (bits * i) & (2 * bits - 1));
          values[i] = is_colouring && digit == 0 ? nodes + i + 1 : digit;
        }
        solver->load(values);
        const Finished run{solver->run(limits), solver->values()};
        ASSERT_TRUE(is_sound(instance, run)) << nodes << " nodes, graph " << mask << ", start " << start;
        if (algorithm().needs_clean_start || !algorithm().is_silent || !fault_in(problem(), instance, values).empty())
          continue;
        ASSERT_EQ(run.outcome.moves, 0U) << "an optimal state moved: graph " << mask << ", start " << start;
        ASSERT_EQ(run.values, values);
      }
    }
  }
}

TEST_P(EveryMethod, ConvergesOnVariedGraphsInEveryShape) {
  std::uint64_t seed = 0;
  for (const HostGraph& graph : varied_graphs()) {
    const Instance instance = instance_of(graph, ++seed);
    const std::vector<Start> starts = {{empty_values(graph.nodes(), problem().kind), {}},
                                       {full_values(graph.nodes()), {}},
                                       random_start(graph, problem(), seed)};
    const Start& start = starts[seed % 2 == 0 ? 2 : seed / 2 % 2];
    for (const Start& each : starts)
      ASSERT_TRUE(is_sound(instance, run_from(method(), instance, each))) << "graph " << seed;
    const Finished alone = run_from(method(), instance, start);
    for (const Shape& shape : {eager_shape(2), eager_shape(8), gpu_shape(), gpu_shape(seed)}) {
      const Finished run = run_from(method(), instance, start, shape);
      ASSERT_TRUE(is_sound(instance, run, true))
          << "graph " << seed << ", workers " << shape.workers << ", wide " << shape.wide;
      if (method().schedule != Schedule::lockstep && method().schedule != Schedule::stale) continue;
      EXPECT_EQ(std::tie(run.values, run.outcome.moves, run.outcome.rounds),
                std::tie(alone.values, alone.outcome.moves, alone.outcome.rounds))
          << "graph " << seed;
    }
    if (method().schedule == Schedule::lockstep || method().schedule == Schedule::sequential) {
      EXPECT_EQ(run_from(method(), Instance(graph, instance.services(), 0), start), alone) << "with 64-bit offsets";
    }
    if (!algorithm().needs_clean_start) {
      EXPECT_EQ(run_from(method(), instance, {alone.values, {}}, eager_shape(2)).outcome.moves, 0U) << "graph " << seed;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Registry, EveryMethod, testing::ValuesIn(sound_methods([](const Method&) { return true; })),
                         name_of_method);

using ExactKernel = MethodTest;

// Under async that holds on one thread, and only for a start too sparse to be thinned out first.
TEST_P(ExactKernel, HasTheMovesRoundsAndResultOfTheDirectOne) {
  const bool is_async = method().schedule == Schedule::async;
  if (is_async && !has_cpu_shape()) GTEST_SKIP();
  std::uint64_t seed = 0;
  for (const HostGraph& graph : varied_graphs()) {
    const Instance instance = instance_of(graph, ++seed);
    const Start clean{empty_values(graph.nodes(), problem().kind), {}};
    for (const Start& start : {clean, Start{full_values(graph.nodes()), {}}, random_start(graph, problem(), seed)}) {
      if (is_async && graph.edges() > 6 * Offset{graph.nodes()}) continue;
      for (const Order order :
           is_async ? std::vector{Order::priority, Order::reverse, Order::shuffled} : std::vector{Order::priority}) {
        const Finished direct = run_from({&algorithm(), method().schedule, Kernel::direct, order}, instance, start);
        EXPECT_EQ(run_from(method().in_order(order), instance, start), direct)
            << "graph " << seed << ", " << name_of(order);
      }
    }
  }
}

bool is_exact(const Method& method) {
  const bool is_set_in_lockstep =
      method.schedule == Schedule::lockstep && method.algorithm->is_rule_set() &&
      (method.algorithm->problem == Problem::mis || method.algorithm->problem == Problem::mvc);
  return method.kernel == Kernel::tracked || (method.kernel == Kernel::tuned && is_set_in_lockstep);
}

INSTANTIATE_TEST_SUITE_P(Registry, ExactKernel, testing::ValuesIn(sound_methods(is_exact)), name_of_method);

using AsyncStress = MethodTest;

// Eight workers in tiny chunks block, help and overtake each other all the time.
TEST_P(AsyncStress, ConvergesAgainAndAgainWithMoreThreadsThanCores) {
  const bool is_costly = problem() == Problem::two_ds || algorithm().name == "colouring-global";
  const std::string nodes = method().kernel == Kernel::tuned ? "nodes=6000" : is_costly ? "nodes=40" : "nodes=400";
  std::uint64_t seed = 0;
  for (const char* name : {"gnm:degree=8,", "rmat:degree=8,", "grid2d:"}) {
    const HostGraph graph = family(name + nodes);
    for (int round = 0; round < (is_scaled_down ? 12 : 30); ++round) {
      const Instance instance = instance_of(graph, ++seed);
      const Start start = round % 5 == 0 ? Start{empty_values(graph.nodes(), problem().kind), {}}
                                         : random_start(graph, problem(), seed);
      const Shape shape = round % 7 == 6 || round % 7 == 3 ? gpu_shape() : eager_shape(round % 7 == 5 ? 40 : 8);
      const Method ordered = method().takes_order() ? method().in_order(static_cast<Order>(round % 3)) : method();
      ASSERT_TRUE(is_sound(instance, run_from(ordered, instance, start, shape), true)) << name << " seed " << seed;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Registry, AsyncStress, testing::ValuesIn(sound_methods([](const Method& method) {
                           return method.schedule == Schedule::async;
                         })),
                         name_of_method);

}  // namespace
}  // namespace ella::detail
