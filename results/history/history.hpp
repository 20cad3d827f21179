// Each case over the commits. docs/history.md gives the method.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "ella/results/history/change_points.hpp"
#include "ella/results/row.hpp"

namespace ella::detail {

struct Commit {
  std::string name;
  /// When it was made; or, if no row says, when it was first run.
  std::int64_t time = 0;
  std::uint64_t number = 0;
  bool has_own_time = false;
};

/// A commit's place in `History::commits`.
using CommitId = std::uint32_t;

/// One case at one commit.
struct Timing {
  CommitId commit = 0;
  /// The median, as measured.
  double seconds = 0;
  /// Through the ratios to its baselines, where it has any. Only differences between levels have a meaning.
  Level level{};
  /// The calibration kernel's level, as far as this one rests on times that were not taken in turns.
  double host_level = 0;
  bool is_paired = false;
  /// Whether no reading joins it to the timing before, so that it was taken to be level with that.
  bool follows_gap = false;
};

/// What the runs of a commit ended with.
struct RunOutcome {
  CommitId commit = 0;
  std::string status;
  /// Zeros unless the case is deterministic.
  ExactCounts counts{};
};

/// One case on one platform, in the order of the commits.
struct CaseHistory {
  /// Places in the two lists of `History`.
  std::size_t case_id = 0, platform_id = 0;
  std::vector<Timing> timings{};
  std::vector<RunOutcome> outcomes{};
};

struct History {
  /// The oldest first.
  std::vector<Commit> commits;
  /// A row of each.
  Rows cases, platforms;
  /// Only those that have several commits.
  std::vector<CaseHistory> series;
  /// On rows that were left out, and on changes of the build.
  Names notes;
};

}  // namespace ella::detail
