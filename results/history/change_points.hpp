// Steps and drifts in one series of numbers. docs/history.md gives the method.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

namespace ella::detail {

/// The logarithm of a time at one commit.
struct Level {
  double value = 0;
  /// The standard error that its own readings give it.
  double error = 0;
  /// How many measured ratios lie between its baseline and the first one. Each passes its error on.
  std::size_t links = 0;
};

/// A place at which a step may lie, and how much worse that fits than the best, in variances.
struct StepPlace {
  std::size_t to;
  double loss;
};

/// From the last level before it, to the first that has all of it.
struct Rise {
  std::size_t from, to;
  /// The logarithm of the ratio.
  double size;
};

struct Change : Rise {
  bool is_step;
  /// About twice the logarithm of the odds against its being noise.
  double evidence = 0;
  /// Where it might be a step, if other series have one there. A short drift may have some too.
  std::vector<StepPlace> places{};
  /// For a step: a long slope that fits as well, and lost only by its price.
  std::optional<Rise> as_drift{};
};

/// The changes of at least `least_size` that stand out from the noise, in order. A short series says little of its own
/// noise, and leans on `usual_noise`.
std::vector<Change> find_changes(const std::vector<Level>& levels, double least_size, double usual_noise);

}  // namespace ella::detail
