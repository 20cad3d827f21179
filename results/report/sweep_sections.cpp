// The sections that follow one axis: damage, delay, or the project's history.
#include <fmt/format.h>

#include <algorithm>

#include "ella/results/compare.hpp"
#include "ella/results/report/sections.hpp"

namespace ella::detail {
namespace {

double corrupted_nodes(const Row& row) {
  const bool is_recovery = starts_with(row.start, "corrupt:") || starts_with(row.start, "repair:");
  return is_recovery ? static_cast<double>(parse_unsigned(row.start.substr(row.start.find(':') + 1)).value_or(0)) : 0;
}

std::string without_start(Row row) {
  row.start = "";
  return row.case_name() + row.platform();
}

}  // namespace

Section recovery_section(const Rows& rows) {
  Section section{"Recovery",
                  "The time to converge again after K nodes are scrambled, with and without being told which. The line "
                  "is the fastest solve from scratch."};
  const Label platform = platform_suffix(rows);
  for (const Rows& group : group_rows(rows, without_start)) {
    const Rows struck = select_rows(group, [](const Row& row) { return corrupted_nodes(row) > 0; });
    Chart chart{
        fmt::format("{} {} on {}{}", group[0].algorithm, group[0].setting(), group[0].graph, platform(group[0])),
        "corrupted nodes, K", "time (ms)", true, true};
    for (const Rows& start : group_rows(group, &Row::start)) {
      const double time = median(values_of(start, milliseconds));
      if (start[0].start.find(':') == std::string::npos)
        chart.reference = std::min(chart.reference.value_or(time), time);
    }
    const Label how = [](const Row& row) { return starts_with(row.start, "repair:") ? "told which" : "not told"; };
    section.add(plot_against(chart, struck, how, corrupted_nodes, milliseconds));
  }
  return section;
}

Section staleness_section(const Rows& rows) {
  Section section{
      "Staleness",
      "A simulation. Under stale, reads are up to the delay old; lockstep waits out the delay in every round."};
  const Rows simulated =
      select_rows(rows, [](const Row& row) { return row.schedule == "stale" || row.schedule == "lockstep"; });
  const Label platform = platform_suffix(rows);
  for (const Rows& input : group_rows(simulated, [](const Row& row) {
         return row.problem + row.graph + row.setting() + row.start + row.platform();
       })) {
    Rows delayed;
    for (const Rows& method : group_rows(input, &Row::method)) {
      if (std::any_of(method.begin(), method.end(), [](const Row& row) { return row.delay > 0; }))
        delayed.insert(delayed.end(), method.begin(), method.end());
    }
    const Label series = label_by_differences(delayed, {"delay", "seed", "graph"});
    const std::string where =
        fmt::format("{} on {}", trim(input[0].problem + " " + input[0].setting()), input[0].graph) + platform(input[0]);
    section.add(plot_against({"Steps, " + where, "delay (steps)", "steps to converge"}, delayed, series, &Row::delay,
                             &Row::steps));
    section.add(plot_against(
        {"Moves, " + where, "delay (steps)", "moves for each node"}, delayed, series, &Row::delay,
        [](const Row& row) { return static_cast<double>(row.moves) / std::max(static_cast<double>(row.nodes), 1.0); }));
  }
  return section;
}

Section history_section(const Rows& rows) {
  Section section{"History",
                  "Each case over commits, in the order that they were first run. A step is a change that ella compare "
                  "finds between one commit and the next."};
  Rows ordered = rows;
  std::stable_sort(ordered.begin(), ordered.end(),
                   [](const Row& a, const Row& b) { return a.timestamp < b.timestamp; });
  const Label platform = platform_suffix(rows);
  Table steps{{"case", "from", "to", "new/old", "step"}};
  for (const Rows& input :
       group_rows(ordered, [](const Row& row) { return row.problem + row.graph + row.platform(); })) {
    const std::vector<Rows> commits = group_rows(input, &Row::commit);
    if (commits.size() < 2) continue;
    Chart chart{fmt::format("History, {} on {}{}", input[0].problem, input[0].graph, platform(input[0])), "commit",
                "time (ms)", false, true};
    chart.is_sequence = true;
    for (std::size_t k = 1; k < commits.size(); ++k) {
      const std::size_t known = steps.rows.size();
      for (const CaseComparison& pair : compare_results(commits[k - 1], commits[k], {})) {
        if (!pair.is_finding() && pair.verdict != Verdict::faster) continue;
        steps.rows.push_back({pair.after[0].case_name() + platform(input[0]), commits[k - 1][0].commit,
                              commits[k][0].commit, fmt::format("{:.2f}", pair.ratio), name_of(pair.verdict)});
      }
      if (steps.rows.size() > known) chart.steps.push_back(static_cast<double>(k) - 0.5);
    }
    section.add(plot_by_category(chart, input, label_by_differences(input, {}), &Row::commit, milliseconds));
  }
  if (!steps.rows.empty()) section.findings.push_back(steps);
  return section;
}

}  // namespace ella::detail
