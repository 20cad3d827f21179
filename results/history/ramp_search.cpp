#include "ella/results/history/ramp_search.hpp"

#include <algorithm>
#include <cmath>

namespace ella::detail {
namespace {

// In variances. It sets the rate of false alarms.
constexpr double price_of_a_step = 10;
constexpr std::size_t shortest_slope = 3;

// The shorter beside its series, the dearer, so that noise beside a step does not turn it into a slope.
double extra_price_of_a_slope(std::size_t length, std::size_t series_length) {
  return 7 + std::min(static_cast<double>(series_length), 50.0) * 1.2 / static_cast<double>(length);
}

// Of a long stretch, only so many starts are tried at first, and then those around the best.
constexpr std::size_t coarse_starts = 16;
// A longer one shows in its first step alone.
constexpr std::size_t longest_pulse = 32;
constexpr int most_rounds = 20;

}  // namespace

RampSearch::RampSearch(DifferenceNoise noise, Sample differences, double least_size)
    : noise_(std::move(noise)),
      differences_(std::move(differences)),
      least_size_(least_size),
      prices_(differences_.size() + 1, HUGE_VAL) {
  // A short ramp has more places to choose from, and so more chances to fit the noise.
  for (std::size_t length = 1; length < prices_.size(); ++length) {
    const double places = static_cast<double>(differences_.size()) / static_cast<double>(length);
    if (length == 1 || length >= shortest_slope)
      prices_[length] = price_of_a_step + 2 * std::log(places) +
                        (length == 1 ? 0 : extra_price_of_a_slope(length, differences_.size()));
  }
  // A slope that came first would hide a staircase, whereas steps on a true slope readily merge into one.
  improve();
  takes_slopes_ = true;
  improve();
}

void RampSearch::improve() {
  for (int round = 0; round < most_rounds; ++round) {
    const std::vector<Ramp> before = ramps_;
    if (takes_slopes_) merge_neighbours();
    // Placing again is dear, so each round may double them first.
    for (const std::size_t most = 2 * ramps_.size(); ramps_.size() <= most && add_ramp();) {
    }
    place_again();
    if (ramps_ == before) return;
  }
}

double RampSearch::profit_of(const RampTrial& trial) const {
  return std::abs(trial.size) >= least_size_ ? trial.gain - price_of(trial.ramp) : -HUGE_VAL;
}

double RampSearch::total_price() const {
  double total = 0;
  for (const Ramp ramp : ramps_) total += price_of(ramp);
  return total;
}

RampTrial RampSearch::best_slope(const RampFit& fit, Ramp within) const {
  const std::size_t stride = 1 + (within.to - within.from) / coarse_starts;
  RampTrial best{{within.from, within.from}};
  const auto try_from = [&](std::size_t from) {
    for (const RampTrial& trial : fit.try_ramps(from, within.to)) {
      if (!trial.ramp.is_step() && profit_of(trial) > profit_of(best)) best = trial;
    }
  };
  for (std::size_t from = within.from; from < within.to; from += stride) try_from(from);
  const std::size_t centre = best.ramp.from;
  for (std::size_t from = centre - std::min(centre - within.from, stride - 1);
       from < std::min(centre + stride, within.to); ++from)
    try_from(from);
  return best;
}

RampTrial RampSearch::best_ramp(const RampFit& fit, Ramp within) const {
  RampTrial best = takes_slopes_ ? best_slope(fit, within) : RampTrial();
  for (std::size_t from = within.from; from < within.to; ++from) {
    if (const RampTrial step = fit.try_ramps(from, from + 1)[0]; profit_of(step) > profit_of(best)) best = step;
  }
  return best;
}

Ramp RampSearch::room_around(Ramp span) const {
  Ramp room{0, differences_.size()};
  for (const Ramp other : ramps_) {
    if (other.to <= span.from) room.from = std::max(room.from, other.to);
    if (other.from >= span.to) room.to = std::min(room.to, other.from);
  }
  return room;
}

// A change that is soon taken back gains little from either of its steps alone, so those are also tried in pairs.
bool RampSearch::add_ramp() {
  const RampFit fit(noise_, differences_, ramps_);
  const RampTrial single = best_ramp(fit, {0, differences_.size()});
  RampTrial pulse;
  for (std::size_t from = 0; from < differences_.size(); ++from) {
    for (const RampTrial& trial : fit.try_pulses(from, std::min(from + longest_pulse, differences_.size()))) {
      const bool lasts = trial.ramp.to - trial.ramp.from > 2;
      if (lasts && trial.gain > pulse.gain && std::abs(trial.size) >= least_size_) pulse = trial;
    }
  }
  if (pulse.gain - 2 * prices_[1] > std::max(profit_of(single), 0.0)) {
    ramps_.insert(ramps_.end(), {{pulse.ramp.from, pulse.ramp.from + 1}, {pulse.ramp.to - 1, pulse.ramp.to}});
    return true;
  }
  if (profit_of(single) > 0) ramps_.push_back(single.ramp);
  return profit_of(single) > 0;
}

void RampSearch::place_again() {
  for (std::size_t k = ramps_.size(); k-- > 0;) {
    const RampFit fit = fit_without({k});
    const double own_profit = profit_of(fit.try_ramps(ramps_[k].from, ramps_[k].to).back());
    const RampTrial best = best_ramp(fit, room_around(ramps_[k]));
    if (std::max(own_profit, profit_of(best)) <= 0) {
      ramps_.erase(ramps_.begin() + static_cast<std::ptrdiff_t>(k));
    } else if (profit_of(best) > own_profit + 1e-6) {
      ramps_[k] = best.ramp;
    }
  }
  std::sort(ramps_.begin(), ramps_.end());
}

// Two may merge across a third, as the halves of a slope that has a step in it.
void RampSearch::merge_neighbours() {
  double least = squared_error() + total_price();
  for (const std::size_t distance : {1, 2}) {
    for (std::size_t k = 0; k + distance < ramps_.size();) {
      const Ramp first = ramps_[k];
      const Ramp second = ramps_[k + distance];
      const RampFit fit = fit_without({k, k + distance});
      const RampTrial merged = best_ramp(fit, room_around({first.from, std::max(first.to, second.to)}));
      const double cost = fit.squared_error() + total_price() - price_of(first) - price_of(second) - profit_of(merged);
      if (cost >= least) {
        ++k;
        continue;
      }
      least = cost;
      ramps_[k] = merged.ramp;
      ramps_.erase(ramps_.begin() + static_cast<std::ptrdiff_t>(k + distance));
      std::sort(ramps_.begin(), ramps_.end());
    }
  }
}

RampFit RampSearch::fit_without(std::initializer_list<std::size_t> places) const {
  std::vector<Ramp> others;
  for (std::size_t k = 0; k < ramps_.size(); ++k) {
    if (std::find(places.begin(), places.end(), k) == places.end()) others.push_back(ramps_[k]);
  }
  return {noise_, differences_, others};
}

double RampSearch::cost() const {
  const auto length = static_cast<double>(differences_.size());
  // A fit that is all but exact says nothing of the noise.
  const double scale = std::max(squared_error() / length, 0.25);
  return length * std::log(scale) + noise_.log_determinant() + total_price();
}

}  // namespace ella::detail
