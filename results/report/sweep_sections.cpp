// The sections that follow one axis: damage, or delay.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "ella/results/phrases.hpp"
#include "ella/results/report/sections.hpp"

namespace ella::detail {
namespace {

double corrupted_nodes(const Row& row) {
  const bool is_recovery = starts_with(row.start, "corrupt:") || starts_with(row.start, "repair:");
  return is_recovery ? static_cast<double>(parse_unsigned(row.start.substr(row.start.find(':') + 1)).value_or(0)) : 0;
}

std::string how_it_recovers(const Row& row) { return starts_with(row.start, "repair:") ? "told which" : "not told"; }

std::optional<double> fastest_from_scratch(const Rows& rows) {
  std::optional<double> fastest;
  for (const Rows& start : group_rows(rows, &Row::start)) {
    const double time = pool_seeds(start, milliseconds).middle;
    if (start[0].start.find(':') == std::string::npos) fastest = std::min(fastest.value_or(time), time);
  }
  return fastest;
}

// Each method's steps at its longest delay, over those of the same rules in lockstep.
void add_steps_over_lockstep(const Rows& rows, Extremes& ratios) {
  for (const Rows& algorithm : group_rows(rows, &Row::algorithm)) {
    const auto by_delay = [](const Row& a, const Row& b) { return a.delay < b.delay; };
    const std::uint64_t longest = std::max_element(algorithm.begin(), algorithm.end(), by_delay)->delay;
    const auto under = [&](const char* schedule) {
      return select_rows(
          algorithm, [&](const Row& row) { return row.schedule == schedule && row.delay == longest && row.steps > 0; });
    };
    if (under("stale").empty() || under("lockstep").empty()) continue;
    ratios.add(pool_seeds(under("stale"), &Row::steps).middle / pool_seeds(under("lockstep"), &Row::steps).middle,
               algorithm[0].algorithm);
  }
}

}  // namespace

Section recovery_section(const Rows& rows) {
  Section section{"Recovery",
                  "The time to converge again after K nodes are scrambled, with and without being told which. The line "
                  "is the fastest solve from scratch."};
  const Label but_for_start = [](Row row) {
    row.start = "";
    return pooled_case(row);
  };
  Rows relevant;
  for (const Rows& group : group_rows(rows, but_for_start)) {
    if (std::any_of(group.begin(), group.end(), corrupted_nodes))
      relevant.insert(relevant.end(), group.begin(), group.end());
  }
  if (relevant.empty()) return section;
  std::map<std::string, Extremes> speed_ups;
  for (const Facet& facet : split_into_facets(relevant, {Setting::start})) {
    const Row& row = facet.rows[0];
    Chart chart = facet.frame({"Recovery, " + row.algorithm, "corrupted nodes, K", "time (ms)", true, true});
    chart.reference = fastest_from_scratch(facet.rows);
    chart =
        plot_against(chart, select_rows(facet.rows, corrupted_nodes), how_it_recovers, corrupted_nodes, milliseconds);
    for (const Series& series : chart.series) {
      for (const Point& point : series.points) {
        if (chart.reference && point.y > 0) speed_ups[series.name].add(*chart.reference / point.y, "");
      }
    }
    section.add(chart);
  }
  Names parts;
  for (const auto& [how, ratios] : speed_ups) {
    parts.push_back(fmt::format("{} times as fast when {}{}", format_ratio(ratios.median()), how,
                                ratios.size() > 1 ? " (" + ratios.describe() + ")" : ""));
  }
  section.finding = parts.empty()
                        ? "These rows have no solve from scratch to set recovery against."
                        : fmt::format("Beside solving from scratch, the median recovery is {}.", join(parts, ", and "));
  return section;
}

Section staleness_section(const Rows& rows) {
  Section section{
      "Staleness",
      "A simulation. Under stale, reads are up to the delay old; lockstep waits out the delay in every round."};
  const Label but_for_delay = [](Row row) {
    row.delay = 0;
    return pooled_case(row);
  };
  Rows delayed;
  for (const Rows& method : group_rows(rows, but_for_delay)) {
    if (std::any_of(method.begin(), method.end(), [](const Row& row) { return row.delay > 0; }))
      delayed.insert(delayed.end(), method.begin(), method.end());
  }
  if (delayed.empty()) return section;
  Extremes over_lockstep;
  for (const Facet& facet : split_into_facets(delayed, {Setting::method, Setting::kernel, Setting::delay})) {
    const Label series = label_by_differences(facet.rows, {Setting::delay});
    const auto add = [&](const std::string& topic, const char* measure_name, const Measure& measure) {
      Chart chart = facet.frame({topic + " by delay, " + facet.rows[0].problem, "delay (steps)", measure_name});
      chart.topic = topic;
      section.add(plot_against(chart, facet.rows, series, &Row::delay, measure));
    };
    add("Steps", "steps to converge", &Row::steps);
    add("Moves", "moves for each node",
        [](const Row& row) { return static_cast<double>(row.moves) / std::max(static_cast<double>(row.nodes), 1.0); });
    add_steps_over_lockstep(facet.rows, over_lockstep);
  }
  section.finding = over_lockstep.size() == 0
                        ? "These rows have no rules under both stale and lockstep at one delay."
                        : fmt::format("At the longest delay, the steps on stale reads over those in lockstep are {}.",
                                      over_lockstep.describe());
  return section;
}

}  // namespace ella::detail
