// From readings to one level for each commit, by chaining the ratios to their baselines.
#pragma once

#include <limits>
#include <vector>

#include "ella/results/history/history.hpp"

namespace ella::detail {

inline constexpr CommitId no_commit = std::numeric_limits<CommitId>::max();

/// The little of a row that a history keeps.
struct TimeReading {
  CommitId commit;
  CommitId baseline;
  float seconds;
  /// The time of the baseline; or, without one, of the calibration kernel, which may be 0.
  float yardstick;
};

/// For the readings of one case. A commit that was only a baseline gets a timing too.
std::vector<Timing> chain_readings(std::vector<TimeReading> readings);

}  // namespace ella::detail
