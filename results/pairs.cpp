#include "ella/results/pairs.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace ella::detail {
namespace {

struct Purse {
  double share;
  /// The part of it that is staked on each bet.
  double stake;
};

// The bold purse settles a clear case in six pairs. The others survive the outliers of a noisy one.
constexpr std::array<Purse, 3> purses = {{{0.65, 0.95}, {0.25, 0.6}, {0.1, 0.3}}};

constexpr double evidence_for_a_bound = 40;  // 2.5% at each end
constexpr double evidence_for_each_case = 100;

}  // namespace

double evidence(std::size_t won, std::size_t lost) {
  double wealth = 0;
  for (const auto [share, stake] : purses) {
    const double growth = static_cast<double>(won) * std::log1p(stake) + static_cast<double>(lost) * std::log1p(-stake);
    wealth += share * std::exp(growth);
  }
  return wealth;
}

Interval median_interval(Sample ratios) {
  std::sort(ratios.begin(), ratios.end());
  Interval interval{0, HUGE_VAL};
  const std::size_t size = ratios.size();
  for (std::size_t outside = 0; outside < size && evidence(size - outside, outside) >= evidence_for_a_bound; ++outside)
    interval = {ratios[outside], ratios[size - 1 - outside]};
  return interval;
}

PairedJudgement judge_pairs(const Sample& ratios, double threshold, std::size_t cases) {
  using Finding = PairedJudgement::Finding;
  const auto above = static_cast<std::size_t>(
      std::count_if(ratios.begin(), ratios.end(), [&](double ratio) { return ratio > 1 + threshold; }));
  const Interval interval = median_interval(ratios);
  const double ratio = median(ratios);
  const Finding finding = evidence(above, ratios.size() - above) >= evidence_for_each_case * static_cast<double>(cases)
                              ? Finding::slower
                          : interval.high < 1 / (1 + threshold)       ? Finding::faster
                          : interval.high < 1 + margin_for(threshold) ? Finding::same
                                                                      : Finding::open;
  // A case between the threshold and the margin passes as it stands, but may yet be shown slower.
  const bool is_suspect = finding != Finding::slower && ratio > 1 + threshold;
  return {finding, ratio, interval, is_suspect, finding == Finding::open || is_suspect};
}

}  // namespace ella::detail
