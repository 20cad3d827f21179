#include "ella/harness/check/check.hpp"
#include "tests/support.hpp"

namespace ella::detail {
namespace {

// From every state, auxiliary variables included.
TEST(BaselineRules, HaveTheirKnownWorstCasesOnFourNodes) {
  for (const auto& [name, worst] : {std::pair{"hedetniemi-mis", 5U},
                                    {"turau-mis", 8U},
                                    {"goddard-mis", 10U},
                                    {"hedetniemi-mds", 12U},
                                    {"turau-mds", 22U},
                                    {"chiu-mds", 14U},
                                    {"hedetniemi-colouring", 6U},
                                    {"lattice-linear-mds", 4U},
                                    {"lattice-linear-colouring", 6U},
                                    {"turau-mvc", 8U}}) {
    const Algorithm& algorithm = bundled().find(name);
    const CheckReport report = check_rules(
        algorithm, {algorithm.is_correct_under(Schedule::lockstep) ? Daemon::distributed : Daemon::central, 4});
    EXPECT_FALSE(report.smallest) << name;
    EXPECT_EQ(report.lines.back().worst(), worst) << name;
  }
}

TEST(BaselineRules, HedetniemisAreRefusedInLockstepAndDivergeIfForced) {
  const Instance edge(path_through({1, 2}));
  for (const char* name : {"hedetniemi-mis", "hedetniemi-mvc", "hedetniemi-mds", "hedetniemi-colouring"}) {
    EXPECT_THAT(error_of([&] { Method::choose(bundled().find(name), Schedule::lockstep, {}, false); }),
                HasSubstr("central daemon"));
    for (const Kernel kernel : {Kernel::direct, Kernel::tuned}) {
      EXPECT_EQ(run_from(method_of(name, Schedule::lockstep, kernel), edge, {{1, 1}, {}}).outcome.status,
                Status::diverged)
          << name;
    }
  }
}

TEST(BaselineRules, GoddardLeavesOtherMaximalSets) {
  EXPECT_EQ(run_from(method_of("goddard-mis"), Instance(path_through({1, 2})), {{1, 0}, {}}).values, set_of(2, {2}));
}

}  // namespace
}  // namespace ella::detail
