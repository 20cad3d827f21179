#include "ella/results/history/change_points.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

#include "ella/results/history/ramp_search.hpp"

namespace ella::detail {
namespace {

double square(double value) { return value * value; }

// Steps are outliers among the differences, and a long drift is their median. Neither counts as noise.
double variance_of(Sample differences, double usual_noise) {
  const double trend = differences.size() >= 5 ? median(differences) : 0;
  for (double& difference : differences) difference = std::abs(difference - trend);
  differences.insert(differences.end(), 2, usual_noise * std::sqrt(2.0));
  const double largest = 3.5 * deviations_per_median_distance * median(differences);
  differences.erase(std::remove_if(differences.begin(), differences.end(), [&](double size) { return size > largest; }),
                    differences.end());
  return std::inner_product(differences.begin(), differences.end(), differences.begin(), 0.0) /
         static_cast<double>(differences.size());
}

// A level far above both its neighbours, or far below, is all but left out.
Sample own_variances(const std::vector<Level>& levels, double usual, double difference_variance) {
  constexpr double outlier_score = 2.5;
  Sample variances;
  for (const Level& level : levels)
    variances.push_back(std::max(usual, square(level.error) - (difference_variance / 2 - usual)));
  for (std::size_t k = 1; k + 1 < levels.size(); ++k) {
    const double before = levels[k].value - levels[k - 1].value;
    const double after = levels[k].value - levels[k + 1].value;
    const double height = std::min(square(before), square(after));
    if (before * after > 0 && height > square(outlier_score) * difference_variance) variances[k] += 100 * height;
  }
  return variances;
}

// The error of a ratio to a new baseline stays in all later levels. It is at least what its readings say. How much more
// it is, the series itself must tell: this takes the most cautious share of the noise that fits nearly as well as any.
RampSearch search_ramps(const std::vector<Level>& levels, double least_size, double usual_noise) {
  Sample differences;
  Sample links;
  double reading_variance = 0;
  for (std::size_t k = 1; k < levels.size(); ++k) {
    differences.push_back(levels[k].value - levels[k - 1].value);
    links.push_back(levels[k].links == levels[k - 1].links ? 0 : 1);
    reading_variance += square(levels[k].error) / static_cast<double>(levels.size() - 1);
  }
  const double least_variance = square(least_size / 10);
  const double measured = variance_of(differences, usual_noise);
  const double variance = std::max(measured, 2 * least_variance);
  const double linked = std::accumulate(links.begin(), links.end(), 0.0) / static_cast<double>(links.size());
  const auto search_with = [&](double share) {
    const double link_variance = std::max(share * measured, reading_variance);
    Sample lasting = links;
    for (double& link : lasting) link *= link_variance;
    const double own = std::max((variance - linked * link_variance) / 2, least_variance / 4);
    return RampSearch({own_variances(levels, own, variance), lasting}, differences, least_size / 4);
  };
  if (linked == 0) return search_with(0);
  constexpr double caution = 4;
  RampSearch chosen = search_with(0);
  double least_cost = chosen.cost();
  for (const double share : {0.1, linked > 0.5 ? 1.0 : 0.5}) {
    if (share * measured <= reading_variance) continue;
    const RampSearch search = search_with(share);
    least_cost = std::min(least_cost, search.cost());
    if (search.cost() < least_cost + caution) chosen = search;
  }
  return chosen;
}

std::vector<StepPlace> plausible_places(const RampFit& others, const RampTrial& step, std::size_t levels) {
  std::vector<StepPlace> places = {{step.ramp.to, 0}};
  const auto take = [&](std::size_t to) {
    const double loss = std::max(step.gain - others.try_ramps(to - 1, to)[0].gain, 0.0);
    if (loss < most_plausible_loss) places.push_back({to, loss});
    return loss < most_plausible_loss;
  };
  for (std::size_t to = step.ramp.to - 1; to > 0 && take(to);) --to;
  for (std::size_t to = step.ramp.to + 1; to < levels && take(to);) ++to;
  return places;
}

// Slopes, and steps that are too small to count alone, as one curve.
class SlowTrend {
 public:
  SlowTrend(std::size_t levels, double least_size) : heights_(levels), least_size_(least_size) {}

  void add(Ramp ramp, double size) {
    for (std::size_t k = ramp.from + 1; k < heights_.size(); ++k)
      heights_[k] +=
          size * static_cast<double>(std::min(k, ramp.to) - ramp.from) / static_cast<double>(ramp.to - ramp.from);
  }

  /// A drift runs from one extreme to the other. Before, after and within it there may be more.
  void find_drifts(std::size_t first, std::size_t last, std::vector<Change>& changes) const {
    const auto begin = heights_.begin();
    const auto [low, high] =
        std::minmax_element(begin + static_cast<std::ptrdiff_t>(first), begin + static_cast<std::ptrdiff_t>(last + 1));
    if (*high - *low < least_size_) return;
    auto from = static_cast<std::size_t>(std::min(low, high) - begin);
    auto to = static_cast<std::size_t>(std::max(low, high) - begin);
    while (is_flat_after(from)) ++from;
    while (is_flat_after(to - 1)) --to;
    find_drifts(first, from, changes);
    find_drifts(to, last, changes);
    if (const std::optional<std::size_t> pause = find_pause(from, to)) {
      find_drifts(from, *pause, changes);
      find_drifts(*pause, to, changes);
    } else {
      changes.push_back({from, to, heights_[to] - heights_[from]});
    }
  }

 private:
  bool is_flat_after(std::size_t k) const { return std::abs(heights_[k + 1] - heights_[k]) < 1e-12; }

  // Where it has turned back far, or has long been calm with a whole drift on either side.
  std::optional<std::size_t> find_pause(std::size_t from, std::size_t to) const {
    constexpr std::size_t long_calm = 10;
    const double sign = heights_[to] > heights_[from] ? 1 : -1;
    const auto rise = [&](std::size_t a, std::size_t b) { return sign * (heights_[b] - heights_[a]); };
    std::size_t farthest = from;
    std::size_t calm = 0;
    for (std::size_t k = from + 1; k < to; ++k) {
      if (rise(farthest, k) > 0) farthest = k;
      calm = is_flat_after(k) ? calm + 1 : 0;
      if (rise(k, farthest) >= least_size_ ||
          (calm >= long_calm && std::min(rise(from, k), rise(k, to)) >= least_size_))
        return k;
    }
    return std::nullopt;
  }

  Sample heights_;
  double least_size_;
};

}  // namespace

std::vector<Change> find_changes(const std::vector<Level>& levels, double least_size, double usual_noise) {
  std::vector<Change> changes;
  if (levels.size() < 2) return changes;
  const RampSearch search = search_ramps(levels, least_size, usual_noise);
  SlowTrend trend(levels.size(), least_size);
  for (std::size_t k = 0; k < search.ramps().size(); ++k) {
    const Ramp ramp = search.ramps()[k];
    const RampFit others = search.fit_without({k});
    const RampTrial trial = others.try_ramps(ramp.from, ramp.to).back();
    if (ramp.is_step() && std::abs(trial.size) >= least_size) {
      changes.push_back({ramp.from, ramp.to, trial.size, plausible_places(others, trial, levels.size())});
    } else {
      trend.add(ramp, trial.size);
    }
  }
  trend.find_drifts(0, levels.size() - 1, changes);
  std::sort(changes.begin(), changes.end(), [](const Change& a, const Change& b) { return a.to < b.to; });
  return changes;
}

}  // namespace ella::detail
