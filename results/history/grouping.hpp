// From the changes of single cases to findings, by what the cases say of each other.
#pragma once

#include <optional>
#include <vector>

#include "ella/results/history/findings.hpp"

namespace ella::detail {

/// A step lies somewhere after `from`, and no later than `to`.
struct StepSpan {
  CommitId from, to;
  double loss;
};

struct Candidate {
  CaseChange change;
  std::vector<StepSpan> spans;
  std::optional<CaseChange> as_drift{};
};
using Candidates = std::vector<Candidate>;

/// In the order of the commits.
std::vector<HistoryFinding> group_changes(Candidates candidates, std::size_t commits);

/// Among many series, a few will look changed by chance. The cases of a finding vouch for each other. Returns how many
/// changes went.
std::size_t drop_weak_findings(std::vector<HistoryFinding>& findings, std::size_t series);

}  // namespace ella::detail
