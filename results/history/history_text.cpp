#include "ella/results/history/history_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "ella/results/dates.hpp"
#include "ella/results/phrases.hpp"
#include "ella/results/statistics.hpp"

namespace ella::detail {
namespace {

std::string dated(const Commit& commit) {
  return commit.time > 0 ? fmt::format("{} ({})", commit.name, format_date(commit.time)) : commit.name;
}

std::string describe_times(const Sample& ratios) {
  const std::string least = describe_slowdown(quantile(ratios, ratios[0] > 1 ? 0 : 1));
  const std::string most = describe_slowdown(quantile(ratios, ratios[0] > 1 ? 1 : 0));
  if (least == most) return fmt::format("{} {}", counted(ratios.size(), "case"), most);
  return fmt::format("{} from {} to {}", counted(ratios.size(), "case"), least, most);
}

const Row& case_of(const History& history, const CaseChange& change) {
  return history.cases[history.series[change.series].case_id];
}

const std::string& platform_of(const History& history, const CaseChange& change) {
  return history.platforms[history.series[change.series].platform_id].platform_name;
}

}  // namespace

std::string summarise_history(const History& history, const HistoryFindings& found) {
  if (history.series.empty()) {
    return std::string("No case has run at two commits on one platform.") +
           (group_rows(history.platforms, &Row::host).size() > 1 ? " If the hosts are alike, --host NAME joins them."
                                                                 : "");
  }
  std::set<CommitId> commits;
  for (const CaseHistory& series : history.series) {
    for (const Timing& timing : series.timings) commits.insert(timing.commit);
    for (const RunOutcome& outcome : series.outcomes) commits.insert(outcome.commit);
  }
  const auto steps = static_cast<std::size_t>(
      std::count_if(found.findings.begin(), found.findings.end(), std::mem_fn(&HistoryFinding::is_step)));
  Names kinds;
  if (steps > 0) kinds.push_back(counted(steps, "step"));
  if (steps < found.findings.size()) kinds.push_back(counted(found.findings.size() - steps, "drift"));
  const std::int64_t begin = history.commits[*commits.begin()].time;
  const std::string first = format_date(begin);
  const std::string last = format_date(history.commits[*commits.rbegin()].time);
  const std::string dates = first == last ? " of " + first : fmt::format(" from {} to {}", first, last);
  return fmt::format("Over {}{}, the history of {} has {}.", counted(commits.size(), "commit"), begin > 0 ? dates : "",
                     counted(history.series.size(), "case"), kinds.empty() ? "no change" : join(kinds, " and "));
}

std::string describe_commits(const History& history, const HistoryFinding& finding) {
  const Commit& from = history.commits[finding.from];
  const Commit& to = history.commits[finding.to];
  if (!finding.is_step) return fmt::format("Drift from {} to {}", dated(from), dated(to));
  if (finding.from == finding.to) return "Runs differ within " + dated(to);
  const bool has_unmeasured = from.number > 0 && to.number > from.number + 1;
  return fmt::format("Step at {}, {}after {}", dated(to),
                     has_unmeasured ? counted(to.number - from.number, "commit") + " " : "", from.name);
}

std::string describe_effect(const HistoryFinding& finding) {
  Sample slower;
  Sample faster;
  std::set<std::size_t> counts;
  std::set<std::size_t> statuses;
  for (const CaseChange& change : finding.changes) {
    if (change.is_time()) {
      (change.ratio > 1 ? slower : faster).push_back(change.ratio);
    } else {
      (change.measure == "status" ? statuses : counts).insert(change.series);
    }
  }
  Names parts;
  if (!statuses.empty()) parts.push_back("another status in " + counted(statuses.size(), "case"));
  if (!slower.empty()) parts.push_back(describe_times(slower));
  if (!faster.empty()) parts.push_back(describe_times(faster));
  if (!counts.empty()) parts.push_back("other counts in " + counted(counts.size(), "case"));
  return join(parts, "; ");
}

Table finding_table(const History& history, const HistoryFinding& finding, std::size_t most) {
  Table table{{"case", "on", "change"}};
  for (const CaseChange& change : finding.changes) {
    if (table.rows.size() == most) break;
    table.rows.push_back({case_of(history, change).case_name(), platform_of(history, change),
                          change.is_time() ? describe_slowdown(change.ratio) : change.measure + " " + change.values});
  }
  return table;
}

Table changes_table(const History& history, const HistoryFindings& found) {
  Table table{{"case", "platform", "kind", "from", "to", "ratio", "measure", "values", "finding"}};
  for (std::size_t k = 0; k < found.findings.size(); ++k) {
    for (const CaseChange& change : found.findings[k].changes) {
      table.rows.push_back({case_of(history, change).case_name(), platform_of(history, change),
                            change.is_step ? "step" : "drift", history.commits[change.from].name,
                            history.commits[change.to].name,
                            change.ratio > 0 ? fmt::format("{:.{}g}", change.ratio, change.is_time() ? 4 : 10) : "",
                            change.measure, change.values, std::to_string(k + 1)});
    }
  }
  return table;
}

std::string history_text(const History& history, const HistoryFindings& found, bool is_markdown) {
  constexpr std::size_t most_times = 10;
  const auto paragraph = [&](const std::string& text) {
    return (is_markdown ? escape_markdown(text) : printable(text)) + '\n';
  };
  std::string text = paragraph(summarise_history(history, found));
  for (const HistoryFinding& finding : found.findings) {
    const auto exact = static_cast<std::size_t>(
        std::count_if(finding.changes.begin(), finding.changes.end(), std::not_fn(&CaseChange::is_time)));
    const Table table = finding_table(history, finding, exact + most_times);
    text += '\n' + paragraph(describe_commits(history, finding) + ": " + describe_effect(finding) + ".");
    text += is_markdown ? '\n' + table.markdown() : table.text();
    if (const std::size_t more = finding.changes.size() - table.rows.size(); more > 0)
      text += fmt::format("{}And {} more, which --format csv lists.\n", is_markdown ? "\n" : "", more);
  }
  for (const std::string& note : found.notes) text += '\n' + paragraph(note);
  return text;
}

}  // namespace ella::detail
