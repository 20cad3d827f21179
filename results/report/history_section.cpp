// Cases over commits: first those that changed, and then the others.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "ella/results/dates.hpp"
#include "ella/results/history/history_text.hpp"
#include "ella/results/phrases.hpp"
#include "ella/results/report/sections.hpp"
#include "ella/results/statistics.hpp"

namespace ella::detail {
namespace {

// A figure has fewer cases, the more commits there are.
constexpr std::size_t most_points_in_a_figure = 1200;
constexpr std::size_t most_cases_in_a_figure = 5;

// Commits that were made close together, as by a rebase, are moved apart: in all by at most a third of the axis.
Sample spread_dates(const History& history) {
  std::set<CommitId> shown;
  for (const CaseHistory& series : history.series) {
    for (const Timing& timing : series.timings) shown.insert(timing.commit);
  }
  Sample dates(history.commits.size());
  if (shown.empty()) return dates;
  const auto span = static_cast<double>(history.commits[*shown.rbegin()].time - history.commits[*shown.begin()].time);
  const double least_gap = std::max(span, 5.0) / static_cast<double>(2 * shown.size());
  double last = -HUGE_VAL;
  for (const CommitId commit : shown)
    last = dates[commit] = std::max(static_cast<double>(history.commits[commit].time), last + least_gap);
  return dates;
}

class HistoryCharts {
 public:
  explicit HistoryCharts(const History& history)
      : history_(history),
        dates_(spread_dates(history)),
        cases_in_a_figure_(
            std::clamp<std::size_t>(most_points_in_a_figure / history.commits.size(), 1, most_cases_in_a_figure)) {}

  Chart of_finding(const HistoryFinding& finding) {
    std::vector<std::size_t> changed;
    double greatest = 0;
    for (const CaseChange& change : finding.changes) {
      if (!change.is_time() || std::count(changed.begin(), changed.end(), change.series) != 0) continue;
      changed.push_back(change.series);
      greatest = std::max(greatest, std::abs(std::log(change.ratio)));
    }
    has_changed_.insert(changed.begin(), changed.end());
    const std::size_t all = changed.size();
    changed.resize(std::min(all, cases_in_a_figure_));
    Chart chart = plot(describe_commits(history_, finding), changed);
    if (all > changed.size()) chart.title += fmt::format(": {} of {} cases", changed.size(), all);
    chart.interest = 1 + greatest;
    chart.problem = chart.title;  // No finding gives way for the sake of variety.
    if (!finding.is_step) chart.marks.push_back({dates_[finding.from], "from " + history_.commits[finding.from].name});
    chart.marks.push_back({dates_[finding.to], (finding.is_step ? "" : "to ") + history_.commits[finding.to].name});
    return chart;
  }

  std::vector<Chart> of_the_others() const {
    std::map<NaturalKey, std::vector<std::size_t>> groups;
    for (std::size_t k = 0; k < history_.series.size(); ++k) {
      const Row row = row_of(k);
      if (has_changed_.count(k) == 0 && history_.series[k].timings.size() > 1)
        groups[{join({row.problem, row.graph, row.platform_name})}].push_back(k);
    }
    std::vector<Chart> charts;
    for (const auto& [name, all] : groups) {
      for (auto first = all.begin(); first != all.end();) {
        const auto last = first + std::min(all.end() - first, static_cast<std::ptrdiff_t>(cases_in_a_figure_));
        charts.push_back(plot("No finding, " + row_of(*first).problem, {first, last}));
        charts.back().interest = 1 - 1 / static_cast<double>(history_.series[*first].timings.size());
        charts.back().problem = row_of(*first).problem;
        first = last;
      }
    }
    return charts;
  }

 private:
  Row row_of(std::size_t series) const {
    Row row = history_.cases[history_.series[series].case_id];
    row.platform_name = history_.platforms[history_.series[series].platform_id].platform_name;
    return row;
  }

  Chart plot(const std::string& title, const std::vector<std::size_t>& chosen) const {
    Chart chart{title, "date of the commit (UTC)", "time over that of the first commit", false, true};
    chart.is_dated = true;
    chart.reference = 1;
    chart.topic = "History";
    Rows rows;
    for (const std::size_t series : chosen) rows.push_back(row_of(series));
    if (rows.empty()) return chart;
    const auto is_shared = [&](const Label& label) { return group_rows(rows, label).size() == 1; };
    const Label seed = [](const Row& row) { return fmt::format(", seed {}", row.seed); };
    const Rows unseeded = without_seeds_in_names(rows);
    const Label name = label_by_differences(unseeded, {});
    Names shared;
    for (const Label& label : {Label(&Row::kernel), Label(&Row::graph), Label(&Row::platform_name)}) {
      if (is_shared(label)) shared.push_back(label(rows[0]));
    }
    chart.subtitle = join(shared);
    for (std::size_t k = 0; k < chosen.size(); ++k)
      chart.series.push_back(
          {name(unseeded[k]) + (is_shared(seed) ? "" : seed(rows[k])), points_of(history_.series[chosen[k]])});
    return chart;
  }

  std::vector<Point> points_of(const CaseHistory& series) const {
    std::vector<Point> points;
    for (const Timing& timing : series.timings) {
      const double ratio = std::exp(timing.level.value - series.timings[0].level.value);
      points.push_back(
          {dates_[timing.commit], ratio, ratio, ratio,
           fmt::format("commit {}, {}", history_.commits[timing.commit].name, format_seconds(timing.seconds)),
           format_date(history_.commits[timing.commit].time)});
    }
    return points;
  }

  const History& history_;
  Sample dates_;
  std::size_t cases_in_a_figure_;
  std::set<std::size_t> has_changed_;
};

}  // namespace

Section history_section(const History& history) {
  Section section{
      "History",
      "Steps and drifts, as ella history finds them. Times that were taken in turns are chained through their "
      "baselines. Point at a point to see its commit and time. The other sections show each case's newest commit."};
  if (history.series.empty()) return section;
  const HistoryFindings found = find_in_history(history);
  section.finding = summarise_history(history, found);
  section.notes = found.notes;
  HistoryCharts charts(history);
  Table findings{{"finding", "when", "what"}};
  Table changes{{"finding", "case", "on", "change"}, {}, "The cases of each finding."};
  for (const HistoryFinding& finding : found.findings) {
    const std::string number = std::to_string(findings.rows.size() + 1);
    findings.rows.push_back({number, describe_commits(history, finding), describe_effect(finding)});
    for (Names cells : finding_table(history, finding, finding.changes.size()).rows) {
      cells.insert(cells.begin(), number);
      changes.rows.push_back(cells);
    }
    section.add(charts.of_finding(finding));
  }
  if (!found.findings.empty()) section.tables = {findings, changes};
  for (Chart& chart : charts.of_the_others()) section.add(std::move(chart));
  return section;
}

}  // namespace ella::detail
