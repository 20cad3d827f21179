// Rates of detection on seeded series, from the readings on.
#include <cmath>

#include "ella/inputs/base/random.hpp"
#include "ella/results/history/chain.hpp"
#include "ella/results/history/findings.hpp"
#include "tests/support.hpp"

namespace ella::detail {
namespace {

using TrueTime = std::function<double(int commit, int place)>;
using IsFound = std::function<bool(const std::vector<Change>&, int place)>;

struct SeriesModel {
  int commits = 50;
  double commit_noise = 0.03;
  /// A new baseline after so many commits; 0 for readings taken alone.
  int baseline_life = 0;
};

// Ten readings a commit, with 2% noise, and one in twenty 50% slow. `place` is drawn for each series.
int count_of_200(const SeriesModel& model, const TrueTime& true_time, const IsFound& is_found) {
  int count = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    Random random(seed, Purpose::sample, 0);
    const auto uniform = [&] { return (static_cast<double>(random.below(1 << 30)) + 0.5) / (1 << 30); };
    const auto noise = [&](double deviation) {
      const double radius = std::sqrt(-2 * std::log(uniform()));
      return std::exp(deviation * radius * std::cos(2 * M_PI * uniform()));
    };
    const int place =
        model.commits / 10 + static_cast<int>(random.below(static_cast<std::uint64_t>(model.commits * 8 / 10)));
    std::vector<double> times;
    times.reserve(static_cast<std::size_t>(model.commits));
    for (int commit = 0; commit < model.commits; ++commit)
      times.push_back(true_time(commit, place) * noise(model.commit_noise));
    const auto read = [&](CommitId commit) {
      const double steady = times[commit] * noise(0.02);
      return static_cast<float>(uniform() < 0.05 ? 1.5 * steady : steady);
    };
    std::vector<TimeReading> readings;
    const auto life = static_cast<CommitId>(model.baseline_life);
    for (CommitId commit = life > 0 ? 1 : 0; commit < times.size(); ++commit) {
      const CommitId baseline = life > 0 ? (commit - 1) / life * life : no_commit;
      for (int reading = 0; reading < 10; ++reading)
        readings.push_back({commit, baseline, read(commit), life > 0 ? read(baseline) : 0});
    }
    std::vector<Level> levels;
    for (const Timing& timing : chain_readings(readings)) levels.push_back(timing.level);
    count += is_found(find_changes(levels, std::log1p(default_history_threshold), 0.03), place) ? 1 : 0;
  }
  return count;
}

double with_a_step(int commit, int place) { return commit >= place ? 1.15 : 1; }
double with_a_drift(int commit, int) { return 1 + 0.4 * commit / 49; }
double unchanged(int, int) { return 1; }

bool is_that_step(const std::vector<Change>& changes, int place) {
  return changes.size() == 1 && changes[0].is_step && std::abs(static_cast<int>(changes[0].to) - place) <= 1;
}
bool is_one_drift(const std::vector<Change>& changes, int) { return changes.size() == 1 && !changes[0].is_step; }
bool is_anything(const std::vector<Change>& changes, int) { return !changes.empty(); }

TEST(ChangePoints, PlaceAStepOfFifteenPercent) { EXPECT_GE(count_of_200({}, with_a_step, is_that_step), 190); }

TEST(ChangePoints, CallADriftOfFortyPercentADrift) { EXPECT_GE(count_of_200({}, with_a_drift, is_one_drift), 190); }

TEST(ChangePoints, SeldomFindAnythingInNoise) { EXPECT_LE(count_of_200({}, unchanged, is_anything), 2); }

TEST(ChangePoints, AddUpTwelveCommitsOfSevenPercent) {
  const TrueTime time = [](int commit, int) { return std::pow(1.07, std::clamp(commit - 20, 0, 12)); };
  const IsFound has_its_size = [](const std::vector<Change>& changes, int) {
    return is_one_drift(changes, 0) && std::abs(changes[0].size - 12 * std::log(1.07)) < 0.05;
  };
  EXPECT_GE(count_of_200({}, time, has_its_size), 190);
}

TEST(ChangePoints, AddUpThreeSmallStepsInTwelveCommits) {
  const TrueTime time = [](int commit, int) { return std::pow(1.06, (commit + 1) / 4); };
  EXPECT_GE(count_of_200({13, 0.005, 100}, time, is_one_drift), 185);
}

TEST(ChangePoints, FindBothEndsOfAShortRegressionButNotOneOddCommit) {
  const auto lasting = [](int commits) {
    return [=](int commit, int place) { return commit >= place && commit < place + commits ? 1.25 : 1; };
  };
  const IsFound is_up_and_down = [](const std::vector<Change>& changes, int) {
    return changes.size() == 2 && changes[0].is_step && changes[0].size > 0 && changes[1].is_step &&
           changes[1].size < 0;
  };
  EXPECT_GE(count_of_200({}, lasting(3), is_up_and_down), 190);
  EXPECT_LE(count_of_200({}, lasting(1), is_anything), 2);
}

TEST(ChangePoints, TellTwoStepsFromASlopeAndFindAStepWithinOne) {
  const auto steps_in = [](const std::vector<Change>& changes) {
    return std::count_if(changes.begin(), changes.end(), std::mem_fn(&Change::is_step));
  };
  EXPECT_GE(count_of_200(
                {}, [](int commit, int) { return std::pow(1.25, commit / 17); },
                [&](const std::vector<Change>& changes, int) { return changes.size() == 2 && steps_in(changes) == 2; }),
            190);
  EXPECT_GE(count_of_200(
                {}, [](int commit, int place) { return with_a_drift(commit, 0) * (commit >= place ? 1.25 : 1); },
                [&](const std::vector<Change>& changes, int) { return changes.size() == 2 && steps_in(changes) == 1; }),
            190);
}

TEST(ChangePoints, FollowRatiosAcrossNewBaselines) {
  EXPECT_GE(count_of_200({50, 0.01, 10}, with_a_step, is_that_step), 190);
  EXPECT_GE(count_of_200({50, 0.01, 10}, with_a_drift, is_one_drift), 190);
  EXPECT_LE(count_of_200({50, 0.01, 10}, unchanged, is_anything), 2);
}

// The errors of 49 ratios add up to about 8%.
TEST(ChangePoints, DoNotTakeTheWanderingOfALongChainForADrift) {
  EXPECT_LE(count_of_200({50, 0.005, 1}, unchanged, is_anything), 4);
  EXPECT_GE(count_of_200({50, 0.005, 1}, with_a_step, is_that_step), 185);
}

}  // namespace
}  // namespace ella::detail
