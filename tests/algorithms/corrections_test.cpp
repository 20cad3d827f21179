// Each failure of the printed rules, run as docs/corrections.md states it, and found again by search.
#include "ella/algorithms/engine/from_rules.hpp"
#include "ella/algorithms/sdmds/rules.hpp"
#include "ella/algorithms/two_ds/rules.hpp"
#include "ella/harness/check/lattices.hpp"
#include "tests/support.hpp"

namespace ella::detail {
namespace {

// With the direct kernel and the checker's model alone, since these rules are slow to compile.
template <class Rules>
Algorithm half_corrected(bool takes_services = false) {
  RuleEngines engines;
  engines.direct = construct<DirectSolver<Rules>>;
  engines.model = model_functions_of<Rules>();
  return algorithm_from({"half-corrected", "", {Schedule::lockstep}, {}, true, true, takes_services}, Rules::problem,
                        traits_of<Rules>(), engines);
}

Finished in_lockstep(const Algorithm& algorithm, const Instance& instance, const std::vector<Value>& start) {
  return run_from({&algorithm, Schedule::lockstep, Kernel::direct}, instance, {start, {}});
}

std::vector<Property> failed_properties(const CheckReport& report) {
  std::vector<Property> properties;
  properties.reserve(report.failures.size());
  for (const Counterexample& failure : report.failures) properties.push_back(failure.property);
  return properties;
}

TEST(Corrections, PrintedSdmdsStopsAtASetThatIsNotMinimal) {
  const Instance edge(path_through({1, 2}));
  EXPECT_EQ(in_lockstep(bundled().find("sdmds-printed"), edge, {1, 1}).values, set_of(2, {1, 2}));
  EXPECT_EQ(in_lockstep(bundled().find("sdmds"), edge, {1, 1}).values, set_of(2, {1}));
  const CheckReport report = check_rules(bundled().find("sdmds-printed"), {Daemon::central, 4});
  EXPECT_THAT(failed_properties(report), testing::Contains(Property::final_is_optimal));
  EXPECT_EQ(report.smallest->graph.nodes(), 2U);
}

TEST(Corrections, NeighboursThatLeanOnEachOtherLeaveTogether) {
  Services services(2, 2);
  services.add_service(0, 0), services.add_service(0, 1), services.add_demand(0, 1);
  services.add_service(1, 1), services.add_demand(1, 0);
  const Instance edge(path_through({1, 2}), services);
  Algorithm half = half_corrected<SdmdsRules<true, false>>(true);
  EXPECT_EQ(in_lockstep(half, edge, {0, 0}).outcome.status, Status::diverged);
  EXPECT_EQ(in_lockstep(bundled().find("sdmds"), edge, {0, 0}).values, set_of(2, {1}));
  // One service is enough to lose feasibility; a run that never ends takes two.
  EXPECT_THAT(failed_properties(check_rules(half, {Daemon::synchronous, 3})),
              testing::ElementsAre(Property::feasible_stays));
  half.keeps_feasible = false;
  const CheckReport report = check_rules(half, {Daemon::synchronous, 3});
  EXPECT_THAT(failed_properties(report), testing::Contains(Property::ends));
  EXPECT_EQ(report.smallest->graph.nodes(), 2U);
  EXPECT_EQ(report.smallest->services.count(), 2U);
}

TEST(Corrections, PrintedTwoDsSwapsForEver) {
  const Instance path(path_through({4, 1, 2, 3}));
  ASSERT_EQ(fault_in(Problem::two_ds, path, set_of(4, {1, 3})), "");
  EXPECT_EQ(in_lockstep(bundled().find("2ds-printed"), path, set_of(4, {1, 3})).outcome.status, Status::diverged);
  EXPECT_EQ(in_lockstep(bundled().find("2ds"), path, set_of(4, {1, 3})).outcome.moves, 0U);
  EXPECT_THAT(failed_properties(check_rules(bundled().find("2ds-printed"), {Daemon::central, 4})),
              testing::IsSupersetOf({Property::optimal_is_silent, Property::ends}));
}

TEST(Corrections, AReplacedMemberMayBeTwoHopsAway) {
  const Instance path(path_through({4, 6, 1, 5, 2, 3}));
  const Algorithm half = half_corrected<TwoDsRules<true, 1, 6>>();
  EXPECT_THAT(fault_in(Problem::two_ds, path, in_lockstep(half, path, set_of(6, {1, 3, 6})).values),
              HasSubstr("node 2 could replace the two members 1 and 3"));
  EXPECT_EQ(in_lockstep(bundled().find("2ds"), path, set_of(6, {1, 3, 6})).values, set_of(6, {2, 6}));
  const CheckReport report = check_rules(half, {Daemon::central, 6});
  EXPECT_THAT(failed_properties(report), testing::ElementsAre(Property::final_is_optimal));
}

TEST(Corrections, ExcludingRivalsWithinFourHopsIsNotEnough) {
  const HostGraph path = path_through({7, 1, 8, 5, 2, 3, 6, 4});
  const Algorithm half = half_corrected<TwoDsRules<true, 2, 4>>();
  const std::unique_ptr<Solver> solver =
      Method{&half, Schedule::lockstep, Kernel::direct}.make_solver(Instance(path), 1, 0, {});
  solver->load(set_of(8, {2, 4, 5, 7}));
  solver->run({0, 300});  // A budget of no moves stops it after one round.
  EXPECT_EQ(solver->values(), set_of(8, {1, 6}));
  const CheckOptions on_path{Daemon::distributed, 8, SmallInstance{path}};
  EXPECT_THAT(failed_properties(check_rules(half, on_path)), testing::Contains(Property::feasible_stays));
  EXPECT_FALSE(check_rules(bundled().find("2ds"), on_path).smallest);
}

TEST(Corrections, PrintedColouringMovesOneNodeAtATime) {
  const Instance edges(graph_of(6, {{1, 2}, {3, 4}, {5, 6}}));
  EXPECT_EQ(in_lockstep(bundled().find("colouring-global"), edges, empty_values(6, ValueKind::colour)).outcome.rounds,
            6U);
  EXPECT_EQ(in_lockstep(bundled().find("colouring"), edges, empty_values(6, ValueKind::colour)).outcome.rounds, 2U);
}

TEST(Corrections, PrintedColouringBreaksItsBoundInLockstep) {
  const Instance star(family("star:nodes=4"));
  EXPECT_EQ(in_lockstep(bundled().find("colouring-global"), star, {1, 1, 1, 2}).outcome.moves, 20U);
  EXPECT_LE(in_lockstep(bundled().find("colouring"), star, {1, 1, 1, 2}).outcome.moves, 16U);
  EXPECT_THAT(failed_properties(check_rules(bundled().find("colouring-global"), {Daemon::synchronous, 4})),
              testing::ElementsAre(Property::within_bound));
  EXPECT_FALSE(check_rules(bundled().find("colouring-global"), {Daemon::central, is_scaled_down ? 3U : 4U}).smallest);
}

TEST(Corrections, StaleReadsGiveFairCyclesThatTheTiebreakRemoves) {
  CheckOptions options{Daemon::stale, is_scaled_down ? 3U : 4U};
  options.counts_all = true;
  const CheckReport report = check_rules(bundled().find("mis"), options);
  std::uint64_t failing = 0;
  for (const CheckReport::Line& line : report.lines) failing += line.failing;
  EXPECT_EQ(failing, is_scaled_down ? 1U : 18U);
  EXPECT_EQ(report.smallest->graph.hash(), path_through({1, 3, 2}).hash());
  EXPECT_EQ(report.failures[0].trace.front().state, report.failures[0].trace.back().state);
  EXPECT_FALSE(check_rules(bundled().find("mis-tiebreak"), options).smallest);
  EXPECT_THAT(
      failed_properties(check_rules(bundled().find("mds"), {Daemon::stale, 3, SmallInstance{path_through({1, 3, 2})}})),
      testing::ElementsAre(Property::ends));
}

TEST(Corrections, ColouringHasAFairCycleThatItsTiebreakRemoves) {
  EXPECT_FALSE(check_rules(bundled().find("colouring-tiebreak"), {Daemon::stale, is_scaled_down ? 2U : 3U}).smallest);
  if (is_scaled_down) return;
  const CheckOptions on_path{Daemon::stale, 3, SmallInstance{path_through({1, 3, 2})}};
  EXPECT_THAT(failed_properties(check_rules(bundled().find("colouring"), on_path)),
              testing::ElementsAre(Property::ends));
}

TEST(Corrections, AReserveMakesDominationSafeUnderStaleReads) {
  EXPECT_FALSE(check_rules(bundled().find("mds-reserve"), {Daemon::stale, 3}).smallest);
  EXPECT_FALSE(check_rules(bundled().find("sdmds-reserve"), {Daemon::stale, 2}).smallest);
  CheckOptions sampled{Daemon::stale, 3};
  sampled.samples = is_scaled_down ? 4 : 150;
  EXPECT_FALSE(check_rules(bundled().find("sdmds-reserve"), sampled).smallest);
}

TEST(Corrections, TheRulesForStaleReadsHoldOnFreshOnes) {
  const auto worst_moves = [](const char* name, Node nodes) {
    const CheckReport report = check_rules(bundled().find(name), {Daemon::distributed, nodes});
    EXPECT_FALSE(report.smallest) << name;
    EXPECT_FALSE(check_rules(bundled().find(name), {Daemon::synchronous, nodes}).smallest) << name;
    return report.lines.back().worst();
  };
  EXPECT_EQ(worst_moves("colouring-tiebreak", 4), 13U);
  if (is_scaled_down) return;
  EXPECT_EQ(worst_moves("mds-reserve", 5), 20U);
  EXPECT_GT(worst_moves("sdmds-reserve", 3), 0U);
}

TEST(Corrections, ExampleOneHasNineFeasibleStatesInFourLattices) {
  const Lattices lattices = induce_lattices(bundled().find("mds"), {graph_of(4, {{1, 2}, {3, 4}})});
  EXPECT_EQ(lattices.states.size(), 9U);
  EXPECT_EQ(lattices.count, 4U);
  EXPECT_EQ(lattices.arrows.size(), 6U);
}

TEST(Corrections, TheCorrectedRulesHold) {
  for (const auto& [name, nodes] :
       {std::pair{"mis", 6U}, {"mvc", 5U}, {"mds", 5U}, {"sdmds", 3U}, {"2ds", 5U}, {"colouring", 4U}}) {
    for (const Daemon daemon : {Daemon::central, Daemon::distributed, Daemon::synchronous}) {
      const CheckReport report = check_rules(bundled().find(name), {daemon, nodes - (is_scaled_down ? 1 : 0)});
      EXPECT_FALSE(report.smallest) << name;
      EXPECT_GT(report.lines.back().worst(), 0U);
    }
  }
  CheckOptions sampled{Daemon::distributed, 6};
  sampled.samples = is_scaled_down ? 200 : 5000;
  EXPECT_FALSE(check_rules(bundled().find("sdmds"), sampled).smallest);
}

}  // namespace
}  // namespace ella::detail
