#include "ella/results/statistics.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "ella/inputs/base/random.hpp"

namespace ella::detail {
namespace {

// The chance that U is at most `u`. Its distribution is the Gaussian binomial coefficient, built factor by factor.
double exact_lower_tail(std::size_t n, std::size_t m, std::size_t u) {
  Sample ways(u + 1);
  ways[0] = 1;
  double orders = 1;
  for (std::size_t k = 1; k <= n; ++k) {
    for (std::size_t at = u + 1; at-- > m + k;) ways[at] -= ways[at - m - k];
    for (std::size_t at = k; at <= u; ++at) ways[at] += ways[at - k];
    orders *= static_cast<double>(m + k) / static_cast<double>(k);
  }
  return std::min(1.0, std::accumulate(ways.begin(), ways.end(), 0.0) / orders);
}

double safe_ratio(double top, double bottom) { return std::max(top, 1e-12) / std::max(bottom, 1e-12); }

Interval bootstrap(const TimePairs& pairs) {
  Random random(0, Purpose::sample, 0);
  const auto resampled_median = [&](const Sample& sample) {
    Sample drawn(sample.size());
    for (double& value : drawn) value = sample[random.below(sample.size())];
    return median(drawn);
  };
  Sample means(1000);
  for (double& mean : means) {
    Sample ratios;
    for (const auto& [top, bottom] : pairs) {
      const double numerator = resampled_median(top);
      ratios.push_back(safe_ratio(numerator, resampled_median(bottom)));
    }
    mean = geometric_mean(ratios);
  }
  return {quantile(means, 0.025), quantile(means, 0.975)};
}

}  // namespace

double quantile(Sample sample, double fraction) {
  if (sample.empty()) return 0;
  std::sort(sample.begin(), sample.end());
  const double rank = fraction * static_cast<double>(sample.size() - 1);
  const auto below = static_cast<std::size_t>(rank);
  const std::size_t above = std::min(below + 1, sample.size() - 1);
  return sample[below] + (rank - static_cast<double>(below)) * (sample[above] - sample[below]);
}

double median_error(const Sample& sample) {
  if (sample.size() < 3) return 0;
  const double centre = median(sample);
  Sample distances = sample;
  for (double& value : distances) value = std::abs(value - centre);
  const auto size = static_cast<double>(sample.size());
  // Croux and Rousseeuw's correction for a small sample.
  const double deviation = deviations_per_median_distance * median(distances) * size / (size - 0.8);
  return deviation * std::sqrt(M_PI / 2 / size);
}

double geometric_mean(const Sample& sample) {
  double logarithms = 0;
  for (const double value : sample) logarithms += std::log(value);
  return sample.empty() ? 0 : std::exp(logarithms / static_cast<double>(sample.size()));
}

double least_squares_slope(const Sample& xs, const Sample& ys) {
  const double centre = std::accumulate(xs.begin(), xs.end(), 0.0) / static_cast<double>(xs.size());
  double products = 0;
  double squares = 0;
  for (std::size_t k = 0; k < xs.size(); ++k) {
    products += (xs[k] - centre) * ys[k];
    squares += (xs[k] - centre) * (xs[k] - centre);
  }
  return products / squares;
}

Interval ratio_interval(const Sample& top, const Sample& bottom) { return bootstrap({{top, bottom}}); }

Sample median_ratios(const TimePairs& pairs) {
  Sample ratios;
  for (const auto& [top, bottom] : pairs) ratios.push_back(safe_ratio(median(top), median(bottom)));
  return ratios;
}

MeanRatio mean_ratio(const TimePairs& pairs) {
  const Sample ratios = median_ratios(pairs);
  const bool has_enough = std::all_of(pairs.begin(), pairs.end(), [](const auto& pair) {
    return std::min(pair.first.size(), pair.second.size()) >= 3;
  });
  return {geometric_mean(ratios),
          has_enough ? std::optional(bootstrap(pairs)) : std::nullopt,
          {quantile(ratios, 0), quantile(ratios, 1)}};
}

double p_exceeds(const Sample& a, const Sample& b, double factor) {
  Sample sorted = a;
  std::sort(sorted.begin(), sorted.end());
  // Ties count against the claim.
  std::size_t against = 0;
  for (const double value : b) {
    against +=
        static_cast<std::size_t>(std::upper_bound(sorted.begin(), sorted.end(), value * factor) - sorted.begin());
  }
  const auto pairs = static_cast<double>(a.size() * b.size());
  // The normal curve is far too wide in the tail of a small side, however large the other is.
  const auto [fewer, more] = std::minmax({a.size(), b.size()});
  if (fewer + more <= 50 || (fewer <= 25 && 2 * against < fewer * more)) return exact_lower_tail(fewer, more, against);
  const double deviation = std::sqrt(pairs * static_cast<double>(a.size() + b.size() + 1) / 12);
  return 0.5 * std::erfc((pairs / 2 - static_cast<double>(against) - 0.5) / deviation / std::sqrt(2.0));
}

std::vector<bool> holm(const Sample& p_values, double alpha) {
  std::vector<std::size_t> order(p_values.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return p_values[a] < p_values[b]; });
  std::vector<bool> is_significant(p_values.size());
  for (std::size_t k = 0; k < order.size() && p_values[order[k]] * static_cast<double>(order.size() - k) < alpha; ++k) {
    is_significant[order[k]] = true;
  }
  return is_significant;
}

}  // namespace ella::detail
