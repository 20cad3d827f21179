// The section that sets back ends, builds, machines and thread counts side by side.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "ella/results/phrases.hpp"
#include "ella/results/platform_answer.hpp"
#include "ella/results/report/sections.hpp"

namespace ella::detail {
namespace {

using PerformancePoint = std::function<std::optional<Point>(const Performance&)>;

std::optional<Point> bare_point(double value) {
  return value > 0 ? std::optional(Point{0, value, value, value}) : std::nullopt;
}

// A line for each method, in the comparison's order, and a marker for each platform.
Chart plot_by_method(Chart chart, const PlatformComparison& comparison, std::size_t first_platform,
                     const PerformancePoint& point_of) {
  for (const MethodOnPlatforms& method : comparison.methods) chart.categories.push_back(method.name);
  for (std::size_t k = first_platform; k < comparison.platforms.size(); ++k) {
    Series series{comparison.platforms[k].platform_name};
    for (std::size_t line = 0; line < comparison.methods.size(); ++line) {
      const std::optional<Performance>& there = comparison.methods[line].on[k];
      if (const std::optional<Point> point = there ? point_of(*there) : std::nullopt)
        series.points.push_back({static_cast<double>(line), point->y, point->low, point->high});
    }
    if (!series.points.empty()) chart.series.push_back(series);
  }
  return chart;
}

Chart speed_up_chart(const PlatformComparison& comparison) {
  Chart chart{"Speed-up over " + comparison.platforms[0].platform_name, "method", "speed-up, with its interval (times)",
              false, true};
  chart.reference = 1;
  return plot_by_method(chart, comparison, 1, [](const Performance& there) -> std::optional<Point> {
    if (!there.speed_up) return std::nullopt;
    const double mean = there.speed_up->mean;
    const Interval interval = there.speed_up->interval.value_or(Interval{mean, mean});
    return Point{0, mean, interval.low, interval.high};
  });
}

// Each method's efficiencies, from its best platform to its worst. Only rivals share a figure.
std::vector<Chart> cascade_charts(const PlatformComparison& comparison) {
  std::map<std::string, Chart> charts;
  for (const MethodOnPlatforms& method : comparison.methods) {
    Sample efficiencies;
    for (const std::optional<Performance>& there : method.on)
      efficiencies.push_back(there ? 100 * there->efficiency : 0);
    std::sort(efficiencies.rbegin(), efficiencies.rend());
    const std::string title = fmt::format("Cascade, {}, {}", method.sample.problem, method.sample.engineering());
    Chart& chart =
        charts
            .try_emplace(title, Chart{title, "platforms, from each method's best", "application efficiency (percent)"})
            .first->second;
    chart.topic = "Cascade";
    Series& series = chart.series.emplace_back(Series{method.name,
                                                      {},
                                                      method.sample.problem,
                                                      method_name(method.sample),
                                                      fmt::format("portability {:.2f}", method.portability())});
    for (const double efficiency : efficiencies)
      series.points.push_back({static_cast<double>(series.points.size() + 1), efficiency, efficiency, efficiency});
  }
  std::vector<Chart> ordered;
  ordered.reserve(charts.size());
  for (const auto& entry : charts) ordered.push_back(entry.second);
  return ordered;
}

// A line for each build, with the median and the quartiles over the methods. The sequential ones are left out.
Chart scaling_chart(Chart chart, const PlatformComparison& comparison, bool shows_efficiency) {
  std::map<NaturalKey, std::map<double, Sample>> builds;
  for (std::size_t k = 0; k < comparison.platforms.size(); ++k) {
    const Row& platform = comparison.platforms[k];
    for (const MethodOnPlatforms& method : comparison.methods) {
      const std::optional<Performance>& there = method.on[k];
      if (!there || method.sample.schedule == "sequential") continue;
      const double efficiency = there->thread_speed_up ? 100 * there->thread_efficiency : 100;
      builds[{platform.name_without_threads}][static_cast<double>(platform.threads)].push_back(
          shows_efficiency ? efficiency : there->thread_speed_up.value_or(1));
    }
  }
  for (const auto& [name, by_threads] : builds) {
    if (by_threads.size() < 2) continue;
    Series& series = chart.series.emplace_back(Series{name.text});
    for (const auto& [threads, sample] : by_threads)
      series.points.push_back({threads, median(sample), quantile(sample, 0.25), quantile(sample, 0.75)});
  }
  return chart;
}

}  // namespace

Section platform_section(const Rows& rows, const std::string& reference) {
  const PlatformComparison comparison = compare_platforms(rows, reference);
  Section section{"Back ends and threads",
                  "A platform is one build on one machine, with one number of threads. Each method is judged on the "
                  "inputs that all its platforms have run. Portability is Pennycook's: the harmonic mean of the "
                  "application efficiencies, and 0 if a platform has no verified run."};
  if (comparison.methods.empty()) return section;
  section.finding = describe_speed_ups(comparison);
  section.tables = platform_tables(comparison);
  section.notes = platform_findings(comparison, rows);
  section.add(speed_up_chart(comparison));
  section.add(plot_by_method({"Edges a second", "method", "millions of edges a second", false, true}, comparison, 0,
                             [](const Performance& there) { return bare_point(there.edges_per_second / 1e6); }));
  Chart streams{"Time against one pass over the arcs", "method", "time over stream_seconds (times)", false, true};
  streams.reference = 1;
  section.add(
      plot_by_method(streams, comparison, 0, [](const Performance& there) { return bare_point(there.streams); }));
  for (const Chart& chart : cascade_charts(comparison)) section.add(chart);
  section.add(scaling_chart({"Thread scaling, over the methods", "threads", "speed-up over the fewest (times)"},
                            comparison, false));
  section.add(
      scaling_chart({"Parallel efficiency, over the methods", "threads", "efficiency (percent)"}, comparison, true));
  return section;
}

}  // namespace ella::detail
