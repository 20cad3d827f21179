// The tracked kernel and the order of sweeps, as a user's rules meet them.
#include "ella/ella.hpp"
#include "ella/harness/check/check.hpp"
#include "tests/support.hpp"

namespace ella::detail {

enum class Flaw { none, status_misses_leaving, status_looks_too_far, denies_counting };

template <Flaw Kind>
struct LowestFirst : SetRules {
  static constexpr Problem problem = Problem::mis;
  static constexpr bool has_status = true;
  static constexpr bool favours_high_ids = false;

  ELLA_INLINE static bool is_counted(State state) { return state == in && Kind != Flaw::denies_counting; }

  template <class G>
  ELLA_INLINE static Step step(const G& g, Node i) {
    if (g.state(i) == out) return has_in_neighbour(g, i) ? stay() : become(i, in);
    return g.any_lower(i, [&](Node j) { return g.state(j) == in; }) ? become(i, out) : stay();
  }

  template <class G>
  ELLA_INLINE static std::uint8_t status(const G& g, Node i) {
    if (Kind == Flaw::status_misses_leaving && g.state(i) == in) return 0;
    const bool is_wrong = (g.state(i) == in) == has_in_neighbour(g, i);
    return Kind == Flaw::status_looks_too_far ? is_wrong + 2 * g.state(0) : is_wrong;
  }
};

namespace {

template <Flaw Kind>
Algorithm lowest_first() {
  return algorithm_of<LowestFirst<Kind>>({"lowest-first", "", {Schedule::async, Schedule::lockstep}}, mis_problem);
}

TEST(Checker, FindsEachBrokenPromiseToTheTrackedKernel) {
  const auto first_failure = [](const Algorithm& algorithm) {
    const CheckReport report = check_rules(algorithm, {Daemon::distributed, 4});
    return report.failures.empty() ? "none" : report.failures[0].explanation;
  };
  EXPECT_EQ(first_failure(lowest_first<Flaw::none>()), "none");
  EXPECT_EQ(first_failure(lowest_first<Flaw::status_misses_leaving>()), "node 2 is enabled, but its status is 0");
  EXPECT_THAT(first_failure(lowest_first<Flaw::status_looks_too_far>()), HasSubstr("the status of node 2 unseen"));
  EXPECT_THAT(first_failure(lowest_first<Flaw::denies_counting>()), HasSubstr("is_counted denies it"));
}

TEST(Tracked, AnAsyncRunEndsOnlyOnGuardsAndNotOnStatuses) {
  const Algorithm algorithm = lowest_first<Flaw::status_misses_leaving>();
  const Instance instance(family("gnm:nodes=300,degree=4"));
  for (const Shape& shape : {Shape(), eager_shape(8), gpu_shape()}) {
    const Finished run =
        run_from({&algorithm, Schedule::async, Kernel::tracked}, instance, {full_values(300), {}}, shape);
    EXPECT_EQ(fault_in(Problem::mis, instance, run.values), "");
  }
}

TEST(Tracked, IsTheDefaultForAUsersRules) {
  if (!has_cpu_shape()) GTEST_SKIP();
  Registry registry;
  registry.add(lowest_first<Flaw::none>());
  EXPECT_EQ(Method::choose(registry.find("lowest-first"), {}, {}, false).engine().name, "tracked-async:lowest-first");
  Options options;
  options.kernel = Kernel::tracked;
  options.order = Order::reverse;
  Stabilizer set(Graph::load("path:nodes=4"), "lowest-first", options, registry);
  EXPECT_EQ(set.solve().moves, 2U);
  EXPECT_EQ(set.values(), set_of(4, {2, 4}));
}

TEST(Orders, PriorityStartsFromTheEndThatTheRulesFavour) {
  if (!has_cpu_shape()) GTEST_SKIP();
  const Instance path(family("path:nodes=100"));
  const Algorithm lowest = lowest_first<Flaw::none>();
  for (const Kernel kernel : {Kernel::direct, Kernel::tracked}) {
    const auto run = [&](const Algorithm& algorithm, Order order) {
      return run_from({&algorithm, Schedule::async, kernel, order}, path, {set_of(100, {}), {}});
    };
    EXPECT_EQ(run(bundled().find("mis"), Order::priority).outcome.rounds, 1U);
    EXPECT_EQ(run(bundled().find("mis"), Order::reverse).outcome.rounds, 50U);
    EXPECT_THAT(run(bundled().find("mis"), Order::shuffled).outcome.rounds,
                testing::AllOf(testing::Gt(10U), testing::Lt(45U)));
    EXPECT_EQ(run(lowest, Order::priority).values[0], 1U);
    EXPECT_EQ(run(lowest, Order::reverse).values[0], 0U);
  }
}

TEST(Counts, AsyncColouringGlobalIsNotLockstep) {
  if (!has_cpu_shape()) GTEST_SKIP();
  const Instance star(family("star:nodes=4"));
  const auto moves = [&](Schedule schedule, Kernel kernel) {
    return run_from(method_of("colouring-global", schedule, kernel), star, {{1, 1, 1, 2}, {}}).outcome.moves;
  };
  EXPECT_EQ(moves(Schedule::async, Kernel::tuned), moves(Schedule::async, Kernel::direct));
  EXPECT_LT(moves(Schedule::async, Kernel::tuned), moves(Schedule::lockstep, Kernel::tuned));
}

TEST(Counts, TheRoundsOfAnOrderedKernelAreItsPasses) {
  const Instance instance(family("gnm:nodes=300,degree=4"));
  const Finished clean = run_from(method_of("mis"), instance, {set_of(300, {}), {}});
  EXPECT_EQ(clean.outcome.rounds, 1U);
  EXPECT_EQ(run_from(method_of("mis"), instance, random_start(instance.graph(), Problem::mis, 1)).outcome.rounds, 2U);
  EXPECT_EQ(run_from(method_of("mis"), instance, {clean.values, {}}).outcome.rounds, 2U);
}

TEST(Engines, HaveOneNameExactlyWhereTheCodeIsShared) {
  EXPECT_EQ(method_of("hedetniemi-mis").engine().name, method_of("mis").engine().name);
  EXPECT_EQ(method_of("goddard-mvc").engine().name, method_of("goddard-mis", {}, Kernel::tracked).engine().name);
  EXPECT_NE(method_of("turau-mis", {}, Kernel::tracked).engine().name, method_of("goddard-mis").engine().name);
  EXPECT_NE(method_of("turau-mis", {}, Kernel::tracked).engine().name, method_of("turau-mis").engine().name);
}

}  // namespace
}  // namespace ella::detail
