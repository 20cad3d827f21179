#include "ella/results/history/ramp_fit.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ella::detail {
namespace {

// What is left of a term that the others explain already, as a share of its squared length.
constexpr double rounding_share = 1e-9;

double dot(const Sample& a, const Sample& b) { return std::inner_product(a.begin(), a.end(), b.begin(), 0.0); }

void subtract(Sample& from, const Sample& vector, double factor) {
  for (std::size_t k = 0; k < from.size(); ++k) from[k] -= factor * vector[k];
}

Sample running_totals(const Sample& values) {
  Sample totals(values.size() + 1);
  std::partial_sum(values.begin(), values.end(), totals.begin() + 1);
  return totals;
}

}  // namespace

DifferenceNoise::DifferenceNoise(const Sample& own, const Sample& lasting)
    : carried_(own.size()), precision_(lasting.size()), inverse_diagonal_(own.size()) {
  for (std::size_t k = 0; k < lasting.size(); ++k) {
    carried_[k] = k == 0 ? 0 : own[k] * precision_[k - 1];
    precision_[k] = 1 / (own[k] * (1 - carried_[k]) + own[k + 1] + lasting[k]);
  }
  for (std::size_t k = lasting.size(); k-- > 0;)
    inverse_diagonal_[k] = precision_[k] + carried_[k + 1] * carried_[k + 1] * inverse_diagonal_[k + 1];
}

Sample DifferenceNoise::solve(Sample differences) const {
  for (std::size_t k = 1; k < differences.size(); ++k) differences[k] += carried_[k] * differences[k - 1];
  double next = 0;
  for (std::size_t k = differences.size(); k-- > 0;)
    next = differences[k] = differences[k] * precision_[k] + carried_[k + 1] * next;
  return differences;
}

double DifferenceNoise::log_determinant() const {
  double sum = 0;
  for (const double precision : precision_) sum -= std::log(precision);
  return sum;
}

RampFit::RampFit(const DifferenceNoise& noise, const Sample& differences, const std::vector<Ramp>& ramps)
    : noise_(noise) {
  Sample residual = differences;
  std::vector<Sample> basis;
  for (const auto [from, to] : ramps) {
    Sample term(differences.size());
    for (std::size_t k = from; k < to; ++k) term[k] = 1;
    const double whole_norm = dot(term, noise.solve(term));
    for (std::size_t k = 0; k < basis.size(); ++k)
      subtract(term, basis[k], basis_totals_[k][to] - basis_totals_[k][from]);
    Sample solved = noise.solve(term);
    const double norm = dot(term, solved);
    if (norm <= rounding_share * whole_norm) continue;
    const double scale = 1 / std::sqrt(norm);
    for (std::size_t k = 0; k < term.size(); ++k) term[k] *= scale, solved[k] *= scale;
    subtract(residual, term, dot(solved, residual));
    basis.push_back(std::move(term));
    basis_totals_.push_back(running_totals(solved));
  }
  const Sample solved = noise.solve(residual);
  squared_error_ = dot(residual, solved);
  residual_totals_ = running_totals(solved);
}

template <class Sum>
RampTrial RampFit::trial(Ramp ramp, double norm, const Sum& sum) const {
  double unexplained = norm;
  for (const Sample& totals : basis_totals_) unexplained -= sum(totals) * sum(totals);
  if (unexplained <= rounding_share * norm) return {ramp};
  const double coefficient = sum(residual_totals_) / unexplained;
  return {ramp, coefficient, coefficient * sum(residual_totals_)};
}

// Ramps from one start share the forward pass of `solve` up to their ends. The inverse's diagonal stands for the rest.
std::vector<RampTrial> RampFit::try_ramps(std::size_t from, std::size_t last_to) const {
  std::vector<RampTrial> trials;
  trials.reserve(last_to - from);
  double passed = 0;
  double norm_before = 0;
  for (std::size_t k = from; k < last_to; ++k) {
    passed = 1 + noise_.carried_[k] * passed;
    const auto sum = [&](const Sample& totals) { return totals[k + 1] - totals[from]; };
    trials.push_back(trial({from, k + 1}, norm_before + passed * passed * noise_.inverse_diagonal_[k], sum));
    trials.back().size *= static_cast<double>(k + 1 - from);
    norm_before += passed * passed * noise_.precision_[k];
  }
  return trials;
}

std::vector<RampTrial> RampFit::try_pulses(std::size_t from, std::size_t last_to) const {
  std::vector<RampTrial> trials;
  trials.reserve(last_to - from);
  double passed = 1;
  double norm_before = 0;
  for (std::size_t k = from + 1; k < last_to; ++k) {
    norm_before += passed * passed * noise_.precision_[k - 1];
    passed *= noise_.carried_[k];
    const auto sum = [&](const Sample& totals) { return totals[from + 1] - totals[from] - totals[k + 1] + totals[k]; };
    trials.push_back(
        trial({from, k + 1}, norm_before + (passed - 1) * (passed - 1) * noise_.inverse_diagonal_[k], sum));
  }
  return trials;
}

}  // namespace ella::detail
