// Strong and weak scaling across ranks.
#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "ella/inputs/base/text/fields.hpp"
#include "ella/results/best_bulk.hpp"
#include "ella/results/phrases.hpp"
#include "ella/results/report/sections.hpp"

namespace ella::detail {
namespace {

// With the sizes in a family's name divided by the ranks, so that the graphs of weak scaling have one name.
Row per_rank(Row row) {
  Names settings;
  split_fields(row.graph.substr(row.family.size() + 1), ',', settings);
  for (std::string& setting : settings) {
    if (!starts_with(setting, "nodes=") && !starts_with(setting, "edges=")) continue;
    const double size = parse_real(setting.substr(6)).value_or(0);
    setting = fmt::format("{}{:.0f}", setting.substr(0, 6), size / static_cast<double>(row.ranks));
  }
  row.graph = fmt::format("{}:{} for each rank", row.family, join(settings, ","));
  return row;
}

std::string case_on_any_ranks(Row row) {
  row.ranks = 0;
  return case_without_bulk_settings(row);
}

// The cases that ran on several numbers of ranks. In place of its time, a row has that on the fewest ranks over it.
Rows speed_ups(const Rows& rows) {
  Rows all;
  for (const Rows& series : group_rows(rows, case_on_any_ranks)) {
    const auto fewer = [](const Row& a, const Row& b) { return a.ranks < b.ranks; };
    const auto [fewest, most] = std::minmax_element(series.begin(), series.end(), fewer);
    if (fewest->ranks == most->ranks) continue;
    const Rows first = select_rows(series, [ranks = fewest->ranks](const Row& row) { return row.ranks == ranks; });
    const double seconds = pool_seeds(first, &Row::seconds).middle;
    for (const Row& row : series) all.emplace_back(row).seconds = seconds / std::max(row.seconds, 1e-12);
  }
  return all;
}

std::string describe_scaling(const Rows& ratios, const std::string& pattern) {
  Names parts;
  for (const Rows& cluster : group_rows(ratios, &Row::simulated)) {
    std::uint64_t most = 0;
    for (const Row& row : cluster) most = std::max(most, row.ranks);
    Extremes last;
    for (const Rows& runs :
         group_rows(select_rows(cluster, [&](const Row& row) { return row.ranks == most; }), pooled_case))
      last.add(pool_seeds(runs, &Row::seconds).middle, "");
    parts.push_back(fmt::format("On {} {} ranks, {} {}. ", most, cluster[0].is_simulated() ? "simulated" : "real",
                                pattern, last.describe("{:.2f}")));
  }
  return join(parts, "");
}

void add_scaling_charts(Section& section, const Rows& rows, const Chart& frame, const Measure& measure) {
  for (const Facet& facet :
       split_into_facets(rows, {Setting::method, Setting::kernel, Setting::ranks, Setting::bulk})) {
    Chart chart = facet.frame(frame);
    chart.topic = chart.title;
    chart.title += ", " + facet.rows[0].problem;
    section.add(plot_against(chart, facet.rows, label_by_differences(facet.rows, {Setting::ranks, Setting::bulk}),
                             &Row::ranks, measure));
  }
}

}  // namespace

Section scaling_section(const Rows& rows) {
  Section section{
      "Scaling",
      "Strong scaling keeps the graph, and weak scaling keeps each rank's share of it. Both give the time on "
      "the fewest ranks over the time on more. Bulk has its best settings for each number of ranks."};
  const Rows best = with_best_bulk(rows);
  Rows shares;
  for (const Row& row : best) {
    if (starts_with(row.graph, row.family + ":")) shares.push_back(per_rank(row));
  }
  const Rows strong = speed_ups(best);
  const Rows weak = speed_ups(shares);
  section.finding = trim(describe_scaling(strong, "the speed-up of strong scaling is") +
                         describe_scaling(weak, "the efficiency of weak scaling is"));
  Chart speed_up{"Strong scaling", "ranks", "speed-up", true, true};
  Chart efficiency{"Weak scaling", "ranks", "efficiency", true};
  speed_up.reference = efficiency.reference = 1;
  add_scaling_charts(section, strong, speed_up, &Row::seconds);
  add_scaling_charts(section, weak, efficiency, &Row::seconds);
  std::set<std::string> scaled;
  for (const Row& row : strong) scaled.insert(case_on_any_ranks(row));
  add_scaling_charts(section,
                     select_rows(best, [&](const Row& row) { return scaled.count(case_on_any_ranks(row)) != 0; }),
                     {"Time by ranks", "ranks", "time (ms)", true, true}, milliseconds);
  return section;
}

}  // namespace ella::detail
