#pragma once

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

/// 95% for median(top) / median(bottom), from a seeded percentile bootstrap.
Interval ratio_interval(const Sample& top, const Sample& bottom);

/// The one-sided p-value of the Mann-Whitney test that `a` tends to exceed `factor` times `b`. Exact for small samples.
double p_exceeds(const Sample& a, const Sample& b, double factor);

/// Holm's correction: which tests are significant, with an overall chance `alpha` of any false one.
std::vector<bool> holm(const Sample& p_values, double alpha);

}  // namespace ella::detail
