// Keeping a solution while edges change, against solving afresh.
#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "ella/results/report/sections.hpp"
#include "ella/results/statistics.hpp"

namespace ella::detail {
namespace {

// The K and the B of churn:KxB.
double batch_size(const Row& row) {
  const std::string sizes = row.start.substr(row.start.find(':') + 1);
  return static_cast<double>(parse_unsigned(sizes.substr(0, sizes.find('x'))).value_or(0));
}
double batches(const Row& row) {
  const std::size_t times = row.start.find('x');
  return times == std::string::npos ? 1 : static_cast<double>(parse_unsigned(row.start.substr(times + 1)).value_or(1));
}
double all_changes(const Row& row) { return batch_size(row) * batches(row); }

double size_over_fresh(const Row& row) {
  return 100 * (static_cast<double>(row.solution_size) / static_cast<double>(row.fresh_size) - 1);
}

// Each method's line, and that of its solve from the clean start.
Chart beside_fresh(const Chart& frame, const Rows& rows, const Measure& kept, const Measure& fresh) {
  const Label method = label_by_differences(rows, {"start", "seed", "graph"});
  const auto named = [&](const char* how) { return [&, how](const Row& row) { return method(row) + ", " + how; }; };
  Chart chart = plot_against(frame, rows, named("kept"), batch_size, kept);
  for (const Series& series : plot_against(frame, rows, named("afresh"), batch_size, fresh).series)
    chart.series.push_back(series);
  return chart;
}

Table churn_table(const Rows& rows) {
  Table table{
      {"case", "start", "for a batch", "afresh", "speed-up", "values changed", "afresh", "size against afresh"}};
  const Label name = label_by_differences(rows, {"start"});
  std::vector<Rows> cases = group_by_case(rows);
  const auto place = [&](const Rows& runs) { return std::tuple(name(runs[0]), batches(runs[0]), batch_size(runs[0])); };
  std::stable_sort(cases.begin(), cases.end(), [&](const Rows& a, const Rows& b) { return place(a) < place(b); });
  for (const Rows& runs : cases) {
    const auto middle = [&](const Measure& measure) { return median(values_of(runs, measure)); };
    const double count = batches(runs[0]);
    const double seconds = middle(&Row::seconds) / count;
    const double speed_up = middle(&Row::fresh_seconds) / seconds;
    table.rows.push_back({name(runs[0]), runs[0].start, format_seconds(seconds),
                          format_seconds(middle(&Row::fresh_seconds)),
                          fmt::format("{:.{}f}", speed_up, speed_up < 1 ? 2 : 1),
                          fmt::format("{:.0f}", middle(&Row::changed_nodes) / count),
                          count > 1 ? "" : fmt::format("{:.0f}", middle(&Row::fresh_changed_nodes)),
                          fmt::format("{:+.2f}%", middle(size_over_fresh))});
  }
  return table;
}

}  // namespace

Section churn_section(const Rows& rows) {
  Section section{
      "Churn",
      "Keeping a solution through batches of K changes of edges, applying them included. Afresh is the same "
      "method from the clean start, on the changed graph once that is built."};
  const Rows churned = select_rows(rows, [](const Row& row) {
    return starts_with(row.start, "churn:") && all_changes(row) > 0 && row.seconds > 0 && row.fresh_size > 0;
  });
  if (churned.empty()) return section;
  section.findings.push_back(churn_table(churned));
  const Label platform = platform_suffix(rows);
  for (const Rows& input : group_rows(churned, [](const Row& row) { return row.graph + row.platform(); })) {
    const Rows single = select_rows(input, [](const Row& row) { return batches(row) == 1; });
    for (const Rows& problem : group_rows(single, [](const Row& row) { return row.problem + row.setting(); })) {
      const std::string where =
          fmt::format("{} on {}", trim(problem[0].problem + " " + problem[0].setting()), problem[0].graph) +
          platform(input[0]);
      section.add(beside_fresh({"Time, " + where, "changes, K", "time (ms)", true, true}, problem, milliseconds,
                               [](const Row& row) { return row.fresh_seconds * 1e3; }));
      // Plus one, since a logarithmic axis has no room for none.
      section.add(beside_fresh(
          {"Nodes moved, " + where, "changes, K", "values changed, plus 1", true, true}, problem,
          [](const Row& row) { return static_cast<double>(row.changed_nodes + 1); },
          [](const Row& row) { return static_cast<double>(row.fresh_changed_nodes + 1); }));
    }
    for (const Rows& run : group_rows(input, [](const Row& row) { return std::to_string(batch_size(row)); })) {
      if (group_rows(run, &Row::start).size() < 2) continue;
      section.add(plot_against(
          {fmt::format("Drift in batches of {} on {}{}", batch_size(run[0]), run[0].graph, platform(run[0])),
           "changes so far", "size against afresh (%)", true},
          run, label_by_differences(run, {"start", "seed", "graph"}), all_changes, size_over_fresh));
    }
  }
  return section;
}

}  // namespace ella::detail
