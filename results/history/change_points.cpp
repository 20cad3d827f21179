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

// The error of a ratio to a new baseline stays in all later levels.
RampSearch search_ramps(const std::vector<Level>& levels, double least_size, double usual_noise) {
  Sample differences;
  Sample errors;
  std::size_t links = 0;
  for (std::size_t k = 1; k < levels.size(); ++k) {
    differences.push_back(levels[k].value - levels[k - 1].value);
    errors.push_back(levels[k].error);
    links += levels[k].links == levels[k - 1].links ? 0 : 1;
  }
  const double least_variance = square(least_size / 6);
  const double measured = variance_of(differences, usual_noise);
  const double variance = std::max(measured, 2 * least_variance);
  const auto search_with = [&](double own_variance, double link_variance) {
    Sample lasting(differences.size());
    for (std::size_t k = 0; k < lasting.size(); ++k) {
      if (levels[k + 1].links != levels[k].links) lasting[k] = std::max(link_variance, square(levels[k].error));
    }
    return RampSearch({own_variances(levels, own_variance, variance), lasting}, differences, least_size / 4);
  };
  // A few links cannot be measured apart, so each is taken to be as noisy as a level.
  if (2 * links <= differences.size()) return search_with(variance / 2, measured / 2);

  // Where nearly every commit is a baseline, the series tells how much of its noise lasts: at least what the readings
  // say. This takes the most cautious share that fits nearly as well as any.
  constexpr double caution = 4;
  const auto search_with_share = [&](double share) {
    const double link_variance = std::max(share * measured, square(median(errors)));
    return search_with(std::max((variance - link_variance) / 2, least_variance / 4), link_variance);
  };
  RampSearch chosen = search_with_share(0);
  double least_cost = chosen.cost();
  for (const double share : {0.1, 1.0}) {
    const RampSearch search = search_with_share(share);
    least_cost = std::min(least_cost, search.cost());
    if (search.cost() < least_cost + caution) chosen = search;
  }
  return chosen;
}

// A slope that is short beside its series may be a step that noise has blurred.
bool is_short(Ramp ramp, std::size_t levels) { return ramp.to - ramp.from <= std::max<std::size_t>(4, levels / 8); }

std::vector<StepPlace> plausible_places(const RampSearch& search, const RampFit& others, const RampTrial& best,
                                        std::size_t levels) {
  constexpr double greatest_loss = 25;
  if (!is_short(best.ramp, levels)) return {};
  const Ramp room = search.room_around(best.ramp);
  std::vector<StepPlace> places;
  for (std::size_t from = room.from; from < room.to; ++from) {
    const RampTrial step = others.try_ramps(from, from + 1)[0];
    const double loss = std::max(search.profit_of(best) - search.profit_of(step), 0.0);
    if (loss < greatest_loss) places.push_back({from + 1, loss});
  }
  return places;
}

std::optional<Rise> slope_that_fits_as_well(const RampSearch& search, const RampFit& others, const RampTrial& step,
                                            std::size_t levels) {
  const RampTrial slope = search.best_slope(others, search.room_around(step.ramp));
  if (slope.gain < step.gain || is_short(slope.ramp, levels)) return std::nullopt;
  return Rise{slope.ramp.from, slope.ramp.to, slope.size};
}

// As in Student's test: the shorter the series, the less sure is its noise, and the less a gain shows.
double evidence_of(double gain, std::size_t levels) {
  const auto freedom = static_cast<double>(levels + 3);
  return freedom * std::log1p(gain / freedom) - 2 * std::log(static_cast<double>(levels - 1));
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
      changes.push_back({{from, to, heights_[to] - heights_[from]}, false});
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
  std::vector<std::pair<RampTrial, std::vector<StepPlace>>> slow_parts;
  for (std::size_t k = 0; k < search.ramps().size(); ++k) {
    const Ramp ramp = search.ramps()[k];
    const RampFit others = search.fit_without({k});
    const RampTrial trial = others.try_ramps(ramp.from, ramp.to).back();
    const std::vector<StepPlace> places = plausible_places(search, others, trial, levels.size());
    if (ramp.is_step() && std::abs(trial.size) >= least_size) {
      changes.push_back({{ramp.from, ramp.to, trial.size},
                         true,
                         evidence_of(trial.gain, levels.size()),
                         places,
                         slope_that_fits_as_well(search, others, trial, levels.size())});
    } else {
      trend.add(ramp, trial.size);
      slow_parts.emplace_back(trial, places);
    }
  }
  std::vector<Change> drifts;
  trend.find_drifts(0, levels.size() - 1, drifts);
  for (Change& drift : drifts) {
    for (const auto& [part, places] : slow_parts) {
      if (part.ramp.from < drift.to && drift.from < part.ramp.to)
        drift.evidence += evidence_of(part.gain, levels.size());
      if (part.ramp == Ramp{drift.from, drift.to}) drift.places = places;
    }
    changes.push_back(drift);
  }
  std::sort(changes.begin(), changes.end(), [](const Change& a, const Change& b) { return a.to < b.to; });
  return changes;
}

}  // namespace ella::detail
