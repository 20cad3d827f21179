#include "ella/results/history/grouping.hpp"

#include <algorithm>
#include <cmath>

#include "ella/results/statistics.hpp"

namespace ella::detail {
namespace {

// Runs of one commit may disagree with each other.
CommitId first_suspect(CommitId from, CommitId to) { return std::min(from + 1, to); }

// How many steps each commit is blamed for. One between sparse readings is shared among the commits there.
class Blame {
 public:
  explicit Blame(std::size_t commits) : shares_(commits) {}

  void add(const CaseChange& change, double weight) {
    const CommitId first = first_suspect(change.from, change.to);
    for (CommitId commit = first; change.is_step && commit <= change.to; ++commit)
      shares_[commit] += weight / (change.to - first + 1);
  }
  double within(const StepSpan& span) const {
    return *std::max_element(shares_.begin() + first_suspect(span.from, span.to), shares_.begin() + span.to + 1);
  }
  CommitId greatest() const {
    return static_cast<CommitId>(std::max_element(shares_.begin(), shares_.end()) - shares_.begin());
  }

 private:
  Sample shares_;
};

// Noise can put one case's step a commit early or late, or blur it into a short drift. A commit that has changed other
// cases is the likelier to have changed this one, in proportion to their number. So each in turn weighs that against
// its own fit.
void place_steps(Candidates& candidates, std::size_t commits) {
  constexpr double blame_of_any_commit = 0.03;
  const auto credit = [&](double blame) { return 2 * std::log1p(std::max(blame, 0.0) / blame_of_any_commit); };
  Blame blame(commits);
  for (const Candidate& candidate : candidates) blame.add(candidate.change, 1);
  for (int pass = 0; pass < 2; ++pass) {
    for (Candidate& candidate : candidates) {
      CaseChange& change = candidate.change;
      blame.add(change, -1);
      double least_cost = change.is_step ? HUGE_VAL : 0;
      for (const StepSpan& span : candidate.spans) {
        const double cost = span.loss - credit(blame.within(span));
        if (cost < least_cost) least_cost = cost, change.is_step = true, change.from = span.from, change.to = span.to;
      }
      blame.add(change, 1);
    }
  }
}

// The commit with the most blame takes all steps that span it, then the next, and so on.
void group_steps(const Candidates& candidates, std::size_t commits, std::vector<HistoryFinding>& findings) {
  std::vector<CaseChange> steps;
  Blame blame(commits);
  for (const Candidate& candidate : candidates) {
    if (candidate.change.is_step) blame.add(steps.emplace_back(candidate.change), 1);
  }
  while (!steps.empty()) {
    const CommitId culprit = blame.greatest();
    const auto first = std::stable_partition(steps.begin(), steps.end(), [&](const CaseChange& step) {
      return culprit < first_suspect(step.from, step.to) || step.to < culprit;
    });
    HistoryFinding& finding =
        findings.emplace_back(HistoryFinding{true, 0, static_cast<CommitId>(commits), {first, steps.end()}});
    for (const CaseChange& step : finding.changes) {
      finding.from = std::max(finding.from, step.from);
      finding.to = std::min(finding.to, step.to);
      blame.add(step, -1);
    }
    steps.erase(first, steps.end());
  }
}

double magnitude(const CaseChange& change) { return change.is_time() ? std::abs(std::log(change.ratio)) : HUGE_VAL; }

// In the same direction, and over half of the longer one's commits.
bool drift_together(const CaseChange& a, const CaseChange& b) {
  const double shared = static_cast<double>(std::min(a.to, b.to)) - std::max(a.from, b.from);
  return (a.ratio > 1) == (b.ratio > 1) && 2 * shared >= std::max(a.to - a.from, b.to - b.from);
}

// In one noisy series, a few small steps can pass for one. It is a drift if it fits as one, and several others drift
// with it.
void resolve_doubtful_steps(Candidates& candidates) {
  std::vector<CaseChange> drifts;
  for (const Candidate& candidate : candidates) {
    if (!candidate.change.is_step) drifts.push_back(candidate.change);
  }
  for (Candidate& candidate : candidates) {
    if (!candidate.as_drift) continue;
    const CaseChange own = *candidate.as_drift;
    const auto is_alike = [&](const CaseChange& drift) { return drift_together(own, drift); };
    if (std::count_if(drifts.begin(), drifts.end(), is_alike) >= 3) candidate = {own, {}};
  }
}

void group_drifts(Candidates drifts, std::vector<HistoryFinding>& findings) {
  std::stable_sort(drifts.begin(), drifts.end(),
                   [](const Candidate& a, const Candidate& b) { return magnitude(a.change) > magnitude(b.change); });
  for (const Candidate& drift : drifts) {
    const CaseChange& own = drift.change;
    if (own.is_step) continue;
    const auto is_alike = [&](const HistoryFinding& finding) {
      return !finding.is_step && drift_together(own, finding.changes[0]);
    };
    if (const auto found = std::find_if(findings.begin(), findings.end(), is_alike); found != findings.end()) {
      found->changes.push_back(own);
    } else {
      findings.push_back({false, own.from, own.to, {own}});
    }
  }
  for (HistoryFinding& finding : findings) {
    if (finding.is_step) continue;
    Sample froms;
    Sample tos;
    for (const CaseChange& change : finding.changes) froms.push_back(change.from), tos.push_back(change.to);
    finding.from = static_cast<CommitId>(median(froms));
    finding.to = static_cast<CommitId>(std::ceil(median(tos)));
  }
}

}  // namespace

std::vector<HistoryFinding> group_changes(Candidates candidates, std::size_t commits) {
  resolve_doubtful_steps(candidates);
  place_steps(candidates, commits);
  std::vector<HistoryFinding> findings;
  group_steps(candidates, commits, findings);
  group_drifts(std::move(candidates), findings);
  for (HistoryFinding& finding : findings) {
    std::stable_sort(finding.changes.begin(), finding.changes.end(),
                     [](const CaseChange& a, const CaseChange& b) { return magnitude(a) > magnitude(b); });
  }
  std::stable_sort(findings.begin(), findings.end(), [](const HistoryFinding& a, const HistoryFinding& b) {
    return std::pair(a.from, a.to) < std::pair(b.from, b.to);
  });
  return findings;
}

std::size_t drop_weak_findings(std::vector<HistoryFinding>& findings, std::size_t series) {
  const double least_evidence = 8 + 2 * std::log(static_cast<double>(series));
  std::size_t dropped = 0;
  const auto is_weak = [&](const HistoryFinding& finding) {
    double evidence = 0;
    for (const CaseChange& change : finding.changes) evidence += change.evidence;
    // Each further case is one more choice among all.
    const auto cases = static_cast<double>(finding.changes.size());
    if (evidence >= least_evidence + 2 * (cases - 1) * std::log(static_cast<double>(series) / cases)) return false;
    dropped += finding.changes.size();
    return true;
  };
  findings.erase(std::remove_if(findings.begin(), findings.end(), is_weak), findings.end());
  return dropped;
}

}  // namespace ella::detail
