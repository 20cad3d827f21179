#include "ella/results/report/report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ella/results/answer.hpp"
#include "ella/results/phrases.hpp"
#include "ella/results/platform_answer.hpp"

namespace ella::detail {
namespace {

bool is_ok(const Row& row) { return row.status == "ok"; }

Table runs_table(const Rows& rows) {
  Table table{{"suite", "back end", "threads", "host", "device", "compiler", "Kokkos", "flags", "binding", "commit",
               "begun", "rows"}};
  for (const Rows& run :
       group_rows(rows, [](const Row& row) { return row.suite + row.platform() + row.binding + row.commit; })) {
    const Row& row = run[0];
    table.rows.push_back({row.suite, row.backend, std::to_string(row.threads), row.host, row.device, row.compiler,
                          row.kokkos, row.flags, row.binding, row.commit, row.timestamp, std::to_string(run.size())});
  }
  return table;
}

Section answer_section(const Rows& rows) {
  const Answer answer = find_answer(rows);
  return {"Does async win?",
          answer.key + " A race is won if its whole interval is beyond 5%.",
          answer.score,
          {answer.table},
          {},
          answer.notes};
}

Section failure_section(const Rows& rows) {
  const Rows failed = select_rows(rows, std::not_fn(is_ok));
  Section section{"Runs that are not ok", "These are left out of every figure."};
  if (failed.empty()) return section;
  Names statuses;
  for (const Rows& alike : group_rows(failed, &Row::status))
    statuses.push_back(fmt::format("{} {}", alike.size(), alike[0].status));
  section.finding = fmt::format("Of {}, these did not end ok: {}.", counted(rows.size(), "run"), join(statuses));
  section.tables = {summary_table(failed)};
  return section;
}

Section case_section(const Rows& rows) {
  Table table = summary_table(rows, Seeds::pooled);
  const auto kinds = [&](const Label& label, const char* noun) {
    return counted(group_rows(rows, label).size(), noun);
  };
  return {
      "All cases",
      "Here and in the figures, a value is the median over the repetitions, and its bar runs between the quartiles. "
      "Where "
      "seeds are pooled, it is the median of their medians, and the bar runs from the least of those to the greatest.",
      fmt::format("The rows have {} of {}, on {}.", counted(table.rows.size(), "case"),
                  kinds(&Row::algorithm, "algorithm"), kinds(&Row::platform, "platform")),
      {std::move(table)}};
}

Section run_section(const Rows& rows) {
  Table table = runs_table(rows);
  return {"Runs",
          "Where and when each case's newest commit ran.",
          fmt::format("They come from {} at {}.", counted(table.rows.size(), "run"),
                      counted(group_rows(rows, &Row::commit).size(), "commit")),
          {std::move(table)}};
}

}  // namespace

std::vector<Section> report_sections(const ResultLog& log, const ReportOptions& options) {
  const Rows newest = log.newest_rows();
  const Rows verified = select_rows(newest, is_ok);
  const Rows pooled = without_seeds_in_names(verified);
  const Rows in_one_process = select_rows(pooled, std::not_fn(&Row::is_on_ranks));
  std::vector<Section> sections;
  // The most figures of all sections add up to 60.
  const auto add = [&](Section section, std::size_t most_figures) {
    if (!options.has_all_figures) section.keep_figures(most_figures);
    if (!section.is_empty()) sections.push_back(std::move(section));
  };
  // Files that merely happen to share a case are no history to open with.
  const History history = log.history();
  const bool opens_with_history = std::any_of(history.series.begin(), history.series.end(),
                                              [](const CaseHistory& series) { return series.timings.size() > 2; });
  if (opens_with_history) add(history_section(history), 6);
  add(answer_section(verified), 0);
  add(failure_section(newest), 0);
  add(platform_section(verified, options.reference), 6);
  add(paper_section(in_one_process), 12);
  add(family_section(in_one_process), 4);
  add(schedule_section(in_one_process), 4);
  add(growth_section(in_one_process), 4);
  add(bound_section(in_one_process), 2);
  add(launch_section(in_one_process), 2);
  add(quality_section(in_one_process), 4);
  add(recovery_section(in_one_process), 4);
  add(churn_section(in_one_process), 3);
  add(staleness_section(in_one_process), 4);
  const Rows on_ranks = select_rows(pooled, &Row::is_on_ranks);
  add(rank_section(on_ranks), 2);
  add(scaling_section(on_ranks), 3);
  if (!opens_with_history) add(history_section(history), 6);
  add(case_section(newest), 0);
  add(run_section(newest), 0);
  assign_styles(sections);
  return sections;
}

std::string answer_text(const ResultLog& log, const std::string& reference) {
  const Rows newest = log.newest_rows();
  const std::string platforms = platform_answer_text(newest, reference);
  const Answer answer = find_answer(newest);
  if (answer.is_empty()) return summary_table(newest).text() + platforms;
  const Rows failed = select_rows(newest, std::not_fn(is_ok));
  return (failed.empty() ? "" : "Runs that are not ok:\n" + summary_table(failed).text() + "\n") + answer.text() +
         platforms;
}

}  // namespace ella::detail
