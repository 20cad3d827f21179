// The paired test on seeded series from a host that drifts, jumps and stutters.
#include "ella/results/pairs.hpp"

#include <cmath>

#include "ella/inputs/base/random.hpp"
#include "tests/support.hpp"

namespace ella::detail {
namespace {

using Finding = PairedJudgement::Finding;

class DriftingHost {
 public:
  explicit DriftingHost(std::uint64_t seed) : random_(seed, Purpose::sample, 0) {}

  double paired_ratio(double slowdown) {
    const bool is_new_first = random_.below(2) == 0;
    const double first = reading();
    const double second = reading();
    return slowdown * (is_new_first ? first / second : second / first);
  }

 private:
  // The speed wanders, and jumps by 70% now and then. Each process is off by a few percent, and some readings stall.
  double reading() {
    speed_ *= std::exp(0.02 * bell());
    if (random_.below(25) == 0) is_far_ = !is_far_;
    return speed_ * (is_far_ ? 1.7 : 1) * std::exp(0.03 * bell()) * (random_.below(30) == 0 ? 3 : 1);
  }
  double bell() { return 2 * (random_.real() + random_.real() + random_.real() - 1.5); }

  Random random_;
  double speed_ = 1;
  bool is_far_ = false;
};

struct Tally {
  std::map<Finding, int> findings;
  double mean_pairs = 0;
};

// Looks after every pair, as the gate does.
Tally judge_many(double slowdown, int series, std::size_t cases) {
  Tally tally;
  for (int seed = 0; seed < series; ++seed) {
    DriftingHost host(static_cast<std::uint64_t>(seed));
    Sample ratios;
    PairedJudgement judged{};
    do {
      ratios.push_back(host.paired_ratio(slowdown));
      judged = judge_pairs(ratios, 0.1, cases);
    } while (judged.needs_more && ratios.size() < 80);
    ++tally.findings[judged.finding];
    tally.mean_pairs += static_cast<double>(ratios.size()) / series;
  }
  return tally;
}

TEST(Pairs, UnchangedCasesAreClearedQuicklyAndNeverFail) {
  Tally tally = judge_many(1, 3000, 1);
  EXPECT_EQ(tally.findings[Finding::slower], 0);
  EXPECT_GE(tally.findings[Finding::same], 2990);
  EXPECT_LT(tally.mean_pairs, 10);
}

TEST(Pairs, AQuarterSlowerIsCaughtAmongHundredsOfCases) {
  EXPECT_GE(judge_many(1.25, 500, 250).findings[Finding::slower], 490);
  EXPECT_GE(judge_many(0.7, 200, 250).findings[Finding::faster], 150);
}

TEST(Pairs, LookingAfterEveryPairKeepsTheErrorAtTheThresholdItself) {
  EXPECT_LE(judge_many(1.1, 2000, 1).findings[Finding::slower], 20);
}

TEST(Pairs, TheIntervalHoldsAtAllTimesTogether) {
  int missed = 0;
  for (std::uint64_t seed = 0; seed < 1000; ++seed) {
    DriftingHost host(seed);
    bool has_missed = false;
    for (Sample ratios; ratios.size() < 60;) {
      ratios.push_back(host.paired_ratio(1.2));
      const Interval interval = median_interval(ratios);
      has_missed = has_missed || interval.low > 1.2 || interval.high < 1.2;
    }
    missed += has_missed ? 1 : 0;
  }
  EXPECT_LE(missed, 60);
  EXPECT_EQ(median_interval(Sample(5, 1)).low, 0);
  EXPECT_EQ(median_interval({1, 2, 3, 4, 5, 6}).high, 6);
}

}  // namespace
}  // namespace ella::detail
