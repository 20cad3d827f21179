// What changed in a history, with the cases that changed together as one finding.
#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "ella/results/history/history.hpp"

namespace ella::detail {

inline constexpr double default_history_threshold = 0.08;

struct CaseChange {
  /// A place in `History::series`.
  std::size_t series;
  bool is_step;
  /// The last commit before it, and the first that has all of it.
  CommitId from, to;
  /// `seconds`, `status`, or one of the exact counts.
  std::string measure;
  /// After over before; 0 where there is none.
  double ratio;
  /// For all but a time, as "120 to 125".
  std::string values{};
  /// As in `Change`; without limit for all but a time.
  double evidence = HUGE_VAL;

  bool is_time() const { return measure == "seconds"; }
};

struct HistoryFinding {
  bool is_step;
  CommitId from, to;
  /// Statuses and counts first, and then the greatest changes of time.
  std::vector<CaseChange> changes;
};

struct HistoryFindings {
  /// In the order of the commits.
  std::vector<HistoryFinding> findings;
  /// The history's own, and what else limits the findings.
  Names notes;
};

/// A change of time counts from `threshold` on, a share of the time.
HistoryFindings find_in_history(const History& history, double threshold = default_history_threshold);

}  // namespace ella::detail
