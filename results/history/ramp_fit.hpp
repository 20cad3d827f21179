// Generalised least squares for a series that is flat but for some ramps.
//
// It works on the differences between neighbours. There a ramp is a run of equal values, a step is a single one, and
// the noise has a tridiagonal covariance, so that each product with its inverse takes linear time.
#pragma once

#include <cstddef>
#include <vector>

#include "ella/results/statistics.hpp"

namespace ella::detail {

/// An even rise from one level to a later one. Between neighbours it is a step.
struct Ramp {
  std::size_t from, to;

  bool is_step() const { return to == from + 1; }
  bool operator<(const Ramp& other) const { return from != other.from ? from < other.from : to < other.to; }
  bool operator==(const Ramp& other) const { return from == other.from && to == other.to; }
};

/// The covariance of the differences, factored as L D L'.
class DifferenceNoise {
 public:
  /// `own` has a variance for each level. `lasting` has one for each difference: of an error that all later levels
  /// share.
  DifferenceNoise(const Sample& own, const Sample& lasting);

  /// The inverse of the covariance, times these.
  Sample solve(Sample differences) const;
  double log_determinant() const;

 private:
  friend class RampFit;

  /// Minus L's subdiagonal, one over D, and the diagonal of the inverse.
  Sample carried_, precision_, inverse_diagonal_;
};

/// What one more ramp would do to a fit.
struct RampTrial {
  Ramp ramp{0, 0};
  /// Its whole rise, and by how many variances it lessens the squared error.
  double size = 0, gain = 0;
};

class RampFit {
 public:
  RampFit(const DifferenceNoise& noise, const Sample& differences, const std::vector<Ramp>& ramps);

  /// In variances.
  double squared_error() const { return squared_error_; }
  /// One for each end, from `from + 1` to `last_to`.
  std::vector<RampTrial> try_ramps(std::size_t from, std::size_t last_to) const;
  /// The same for a step after `from` that another takes back. The ramp spans both.
  std::vector<RampTrial> try_pulses(std::size_t from, std::size_t last_to) const;

 private:
  /// `sum` adds up a vector over the new term, given its running totals; `norm` is the term's squared length.
  template <class Sum>
  RampTrial trial(Ramp ramp, double norm, const Sum& sum) const;

  const DifferenceNoise& noise_;
  /// Running totals of the inverse covariance times the residual, and times each vector of an orthonormal basis.
  Sample residual_totals_;
  std::vector<Sample> basis_totals_;
  double squared_error_;
};

}  // namespace ella::detail
