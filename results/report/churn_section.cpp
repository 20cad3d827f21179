// Keeping a solution while edges change, against solving afresh.
#include <fmt/format.h>

#include <algorithm>

#include "ella/results/phrases.hpp"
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
  const Label method = label_by_differences(rows, {Setting::start});
  const auto named = [&](const char* how) { return [&, how](const Row& row) { return method(row) + ", " + how; }; };
  Chart chart = plot_against(frame, rows, named("kept"), batch_size, kept);
  for (const Series& series : plot_against(frame, rows, named("afresh"), batch_size, fresh).series)
    chart.series.push_back(series);
  return chart;
}

Table churn_table(const Rows& rows, Extremes& speed_ups) {
  Table table{
      {"case", "start", "for a batch", "afresh", "speed-up", "values changed", "afresh", "size against afresh"}};
  const Label name = label_by_differences(rows, {Setting::start});
  std::vector<Rows> cases = group_rows(rows, pooled_case);
  sort_groups(
      cases, [&](const Row& row) { return fmt::format("{} {:.0f} {:.0f}", name(row), batches(row), batch_size(row)); });
  for (const Rows& runs : cases) {
    const auto middle = [&](const Measure& measure) { return pool_seeds(runs, measure).middle; };
    const double count = batches(runs[0]);
    const double seconds = middle(&Row::seconds) / count;
    const double speed_up = middle(&Row::fresh_seconds) / seconds;
    speed_ups.add(speed_up, fmt::format("{}, {}", runs[0].algorithm, runs[0].start));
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
  Extremes speed_ups;
  section.tables = {churn_table(churned, speed_ups)};
  section.finding =
      fmt::format("A batch is repaired faster than the graph is solved afresh in {} of {}; the speed-up is {}.",
                  speed_ups.count_above(1), counted(speed_ups.size(), "case"), speed_ups.describe());
  for (const Facet& facet : split_into_facets(churned, {Setting::method, Setting::kernel, Setting::start})) {
    const auto frame = [&](const std::string& topic, const char* variable, const char* measure, bool is_log) {
      Chart chart = facet.frame({topic + ", " + facet.rows[0].problem, variable, measure, true, is_log});
      chart.topic = topic;
      chart.interest = facet.rows[0].engineering() == "tuned" ? 1 : 0;
      return chart;
    };
    const Rows single = select_rows(facet.rows, [](const Row& row) { return batches(row) == 1; });
    section.add(beside_fresh(frame("Time of a batch", "changes, K", "time (ms)", true), single, milliseconds,
                             [](const Row& row) { return row.fresh_seconds * 1e3; }));
    // Plus one, since a logarithmic axis has no room for none.
    section.add(beside_fresh(
        frame("Nodes moved", "changes, K", "values changed, plus 1", true), single,
        [](const Row& row) { return static_cast<double>(row.changed_nodes + 1); },
        [](const Row& row) { return static_cast<double>(row.fresh_changed_nodes + 1); }));
    for (const Rows& run : group_rows(facet.rows, [](const Row& row) { return std::to_string(batch_size(row)); })) {
      if (group_rows(run, &Row::start).size() < 2) continue;
      section.add(plot_against(frame(fmt::format("Drift in batches of {}", batch_size(run[0])), "changes so far",
                                     "size against afresh (percent)", false),
                               run, label_by_differences(run, {Setting::start}), all_changes, size_over_fresh));
    }
  }
  return section;
}

}  // namespace ella::detail
