#pragma once

#include <optional>
#include <utility>
#include <vector>

namespace ella::detail {

using Sample = std::vector<double>;

struct Interval {
  double low;
  double high;
};

/// Interpolated between ranks; 0 for an empty sample.
double quantile(Sample sample, double fraction);
inline double median(const Sample& sample) { return quantile(sample, 0.5); }

/// A normal distribution's standard deviation, over the median distance from its centre.
inline constexpr double deviations_per_median_distance = 1.4826;
/// The standard error of the median, which a few outliers do not move. 0 for fewer than three readings.
double median_error(const Sample& sample);

/// 0 for an empty sample.
double geometric_mean(const Sample& sample);

/// Of the line through the points. The xs must not all be the same.
double least_squares_slope(const Sample& xs, const Sample& ys);

/// 95% for median(top) / median(bottom), from a seeded percentile bootstrap.
Interval ratio_interval(const Sample& top, const Sample& bottom);

struct MeanRatio {
  double mean;
  /// 95%, from the same bootstrap. Fewer than three readings a side give none.
  std::optional<Interval> interval;
  /// The least and the greatest of the ratios.
  Interval range;
};

using TimePairs = std::vector<std::pair<Sample, Sample>>;

/// Of each pair, median(first) / median(second).
Sample median_ratios(const TimePairs& pairs);
/// Their geometric mean.
MeanRatio mean_ratio(const TimePairs& pairs);

/// The one-sided p-value of the Mann-Whitney test that `a` tends to exceed `factor` times `b`. Exact if either is
/// small.
double p_exceeds(const Sample& a, const Sample& b, double factor);

/// Holm's correction: which tests are significant, with an overall chance `alpha` of any false one.
std::vector<bool> holm(const Sample& p_values, double alpha);

}  // namespace ella::detail
