#include "ella/results/history/findings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "ella/results/history/grouping.hpp"
#include "ella/results/phrases.hpp"
#include "ella/results/statistics.hpp"

namespace ella::detail {
namespace {

// How much commits that change nothing tend to differ: in turns, and alone.
constexpr double usual_paired_noise = 0.015;
constexpr double usual_unpaired_noise = 0.03;

bool is_paired(const CaseHistory& series) {
  return std::all_of(series.timings.begin(), series.timings.end(), std::mem_fn(&Timing::is_paired));
}

// Where the calibration kernel changed, a change counts only if it shows both with and without the kernel's. For a
// case may feel all of the host's drift, or none.
std::vector<Change> changes_of_program(const CaseHistory& series, double least_size, bool& is_excused) {
  const double noise = is_paired(series) ? usual_paired_noise : usual_unpaired_noise;
  std::vector<Level> levels;
  std::vector<Level> host;
  for (const Timing& timing : series.timings) {
    levels.push_back(timing.level);
    host.push_back({timing.host_level});
  }
  std::vector<Change> measured = find_changes(levels, least_size, noise);
  if (measured.empty() || find_changes(host, least_size / 2, noise).empty()) return measured;
  for (std::size_t k = 0; k < levels.size(); ++k) levels[k].value -= host[k].value;
  std::vector<Change> kept;
  for (const Change& change : find_changes(levels, least_size, noise)) {
    const auto agrees = [&](const Change& other) {
      return other.size * change.size > 0 && other.from <= change.to && change.from <= other.to;
    };
    if (std::any_of(measured.begin(), measured.end(), agrees)) kept.push_back(change);
  }
  is_excused = kept.size() < measured.size();
  return kept;
}

Candidate candidate_of(const Change& change, std::size_t index, const std::vector<Timing>& timings) {
  const auto case_change = [&](const Rise& rise, bool is_step) {
    return CaseChange{
        index, is_step,        timings[rise.from].commit, timings[rise.to].commit, "seconds", std::exp(rise.size),
        "",    change.evidence};
  };
  Candidate candidate{case_change(change, change.is_step), {}};
  if (change.as_drift) candidate.as_drift = case_change(*change.as_drift, false);
  for (const auto [to, loss] : change.places)
    candidate.spans.push_back({timings[to - 1].commit, timings[to].commit, loss});
  return candidate;
}

void add_exact_changes(const std::vector<RunOutcome>& outcomes, std::size_t index, Candidates& candidates) {
  const auto add = [&](CommitId from, CommitId to, const char* measure, double ratio, std::string values) {
    candidates.push_back({{index, true, from, to, measure, ratio, std::move(values)}, {{from, to, 0}}});
  };
  std::map<CommitId, std::string> worst_statuses;
  const RunOutcome* last_ok = nullptr;
  for (const RunOutcome& outcome : outcomes) {
    if (std::string& worst = worst_statuses[outcome.commit]; worst.empty() || worst == "ok") worst = outcome.status;
    if (outcome.status != "ok") continue;
    for (std::size_t k = 0; last_ok != nullptr && k < exact_counts.size(); ++k) {
      const std::uint64_t before = last_ok->counts[k];
      const std::uint64_t after = outcome.counts[k];
      if (before == after) continue;
      add(last_ok->commit, outcome.commit, exact_counts[k].first,
          before == 0 ? 0 : static_cast<double>(after) / static_cast<double>(before),
          fmt::format("{} to {}", before, after));
    }
    last_ok = &outcome;
  }
  for (auto before = worst_statuses.begin(), after = std::next(before); after != worst_statuses.end();
       before = after++) {
    if (before->second != after->second)
      add(before->first, after->first, "status", 0, before->second + " to " + after->second);
  }
}

Names limits_of(const History& history, std::size_t excused, std::size_t weak) {
  std::map<std::pair<CommitId, CommitId>, std::size_t> gaps;
  std::size_t unpaired = 0;
  for (const CaseHistory& series : history.series) {
    unpaired += is_paired(series) ? 0 : 1;
    for (std::size_t k = 1; k < series.timings.size(); ++k) {
      if (series.timings[k].follows_gap) ++gaps[{series.timings[k - 1].commit, series.timings[k].commit}];
    }
  }
  Names spans;
  for (const auto& [span, cases] : gaps) {
    spans.push_back(fmt::format("{} to {} ({})", history.commits[span.first].name, history.commits[span.second].name,
                                counted(cases, "case")));
  }
  Names notes = history.notes;
  if (!gaps.empty())
    notes.push_back("No reading joins these commits, so a change of time there is unseen: " + some_of(spans) + ".");
  if (unpaired > 0) {
    notes.push_back(
        fmt::format("Times of {} were not taken in turns with a baseline, so a host that drifts can show in them.",
                    counted(unpaired, "case")));
  }
  if (excused > 0) {
    notes.push_back(fmt::format("In {}, a change is put down to the host, since the calibration kernel changed too.",
                                counted(excused, "case")));
  }
  if (weak > 0) notes.push_back(fmt::format("Left out, as too weak to tell from chance: {}.", counted(weak, "change")));
  const auto undated = static_cast<std::size_t>(
      std::count_if(history.commits.begin(), history.commits.end(), std::not_fn(&Commit::has_own_time)));
  if (undated > 0 && !history.series.empty())
    notes.push_back(
        fmt::format("Placed by when they were first run, for lack of a commit_time: {}.", counted(undated, "commit")));
  return notes;
}

}  // namespace

HistoryFindings find_in_history(const History& history, double threshold) {
  Candidates candidates;
  std::size_t excused = 0;
  for (std::size_t index = 0; index < history.series.size(); ++index) {
    const CaseHistory& series = history.series[index];
    add_exact_changes(series.outcomes, index, candidates);
    bool is_excused = false;
    for (const Change& change : changes_of_program(series, std::log1p(threshold), is_excused))
      candidates.push_back(candidate_of(change, index, series.timings));
    excused += is_excused ? 1 : 0;
  }
  std::vector<HistoryFinding> findings = group_changes(std::move(candidates), history.commits.size());
  const std::size_t weak = drop_weak_findings(findings, history.series.size());
  return {findings, limits_of(history, excused, weak)};
}

}  // namespace ella::detail
