// How each method fares on each platform. docs/back-ends.md defines the figures.
#pragma once

#include <optional>

#include "ella/results/row.hpp"
#include "ella/results/statistics.hpp"

namespace ella::detail {

/// One method on one platform. Each figure is a geometric mean over the inputs that all its platforms have run.
struct Performance {
  /// None for the reference itself, or unless that has run the method.
  std::optional<MeanRatio> speed_up;
  double edges_per_second = 0;
  /// The time as a multiple of `stream_seconds`; 0 if the rows lack that.
  double streams = 0;
  /// The time of the platform's fastest rival for the input, over this method's.
  double efficiency = 0;
  /// Against the same build with its fewest threads. None for that one itself.
  std::optional<double> thread_speed_up;
  double thread_efficiency = 0;
  /// For async: the time of the same rules in lockstep over its own.
  std::optional<MeanRatio> over_lockstep;
};

struct MethodOnPlatforms {
  std::string name;
  Row sample;
  /// For each platform; none where it has no verified run.
  std::vector<std::optional<Performance>> on;

  /// Pennycook's metric: the harmonic mean of the efficiencies, or 0 if one is missing.
  double portability() const;
};

struct PlatformComparison {
  /// A row of each. The reference comes first.
  Rows platforms;
  /// The greatest speed-up first. Empty unless two platforms have run the same case.
  std::vector<MethodOnPlatforms> methods;
};

/// From the whole solves that are ok. The reference is the first platform whose name contains `reference`; InputError
/// if there is none.
PlatformComparison compare_platforms(const Rows& rows, const std::string& reference);

}  // namespace ella::detail
