// Choosing the ramps that a series has, and no more.
#pragma once

#include <initializer_list>
#include <vector>

#include "ella/results/history/ramp_fit.hpp"

namespace ella::detail {

/// Each ramp has a price, and stays only if it lessens the squared error by more. Ramps are added greedily, and after
/// each round all are placed again.
class RampSearch {
 public:
  /// No ramp that is smaller than `least_size` is taken.
  RampSearch(DifferenceNoise noise, Sample differences, double least_size);

  const std::vector<Ramp>& ramps() const { return ramps_; }
  RampFit fit_without(std::initializer_list<std::size_t> places) const;
  /// Its gain, less its price.
  double profit_of(const RampTrial& trial) const;
  /// Up to the nearest ramps that lie wholly beside it.
  Ramp room_around(Ramp span) const;
  RampTrial best_slope(const RampFit& fit, Ramp within) const;
  /// Minus twice the log-likelihood, with the noise at its best scale, plus the prices. It compares kinds of noise.
  double cost() const;

 private:
  double squared_error() const { return RampFit(noise_, differences_, ramps_).squared_error(); }
  double total_price() const;
  double price_of(Ramp ramp) const { return prices_[ramp.to - ramp.from]; }
  RampTrial best_ramp(const RampFit& fit, Ramp within) const;

  void improve();
  bool add_ramp();
  void place_again();
  void merge_neighbours();

  DifferenceNoise noise_;
  Sample differences_;
  double least_size_;
  /// By a ramp's length.
  Sample prices_;
  bool takes_slopes_ = false;
  std::vector<Ramp> ramps_;
};

}  // namespace ella::detail
