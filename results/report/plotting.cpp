// From rows to the series of a chart.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "ella/results/report/sections.hpp"
#include "ella/results/statistics.hpp"

namespace ella::detail {

void Section::add(Chart chart) {
  if (!chart.series.empty()) charts.push_back(std::move(chart));
}

Label label_by_differences(const Rows& rows, const Names& shown_elsewhere) {
  const auto differs = [&](const Label& label) {
    return std::any_of(rows.begin(), rows.end(), [&](const Row& row) { return label(row) != label(rows[0]); });
  };
  const bool hosts_differ = differs([](const Row& row) { return row.host; });
  const std::vector<std::pair<std::string, Label>> settings = {
      {"method",
       [](const Row& row) { return row.algorithm + " " + row.schedule + (row.kernel == "direct" ? " direct" : ""); }},
      {"graph", [](const Row& row) { return replace_all(row.graph, ",seed=" + std::to_string(row.seed), ""); }},
      {"start", &Row::start},
      {"ids", [](const Row& row) { return row.ids + " ids"; }},
      {"services", &Row::services},
      {"seed", [](const Row& row) { return fmt::format("seed {}", row.seed); }},
      {"delay", [](const Row& row) { return fmt::format("delay {}", row.delay); }},
      {"platform", [=](const Row& row) {
         return fmt::format("{} x{}{}", row.backend, row.threads, hosts_differ ? " " + row.host : "");
       }}};
  std::vector<Label> parts;
  std::vector<Label> fallback;
  for (const auto& [name, label] : settings) {
    if (std::count(shown_elsewhere.begin(), shown_elsewhere.end(), name) != 0) continue;
    if (fallback.empty()) fallback.push_back(label);
    if (differs(label)) parts.push_back(label);
  }
  return [labels = parts.empty() ? fallback : parts](const Row& row) {
    Names words;
    for (const Label& label : labels) {
      if (!label(row).empty()) words.push_back(label(row));
    }
    return join(words);
  };
}

Chart plot_against(Chart chart, const Rows& rows, const Label& series, const Measure& x, const Measure& measure) {
  std::map<std::string, std::map<double, Sample>> samples;
  for (const Row& row : rows) samples[series(row)][x(row)].push_back(measure(row));
  for (const auto& [name, by_x] : samples) {
    Series& line = chart.series.emplace_back(Series{name});
    for (const auto& [at, sample] : by_x)
      line.points.push_back({at, median(sample), quantile(sample, 0.25), quantile(sample, 0.75)});
  }
  return chart;
}

Chart plot_by_category(Chart chart, const Rows& rows, const Label& series, const Label& category,
                       const Measure& measure) {
  std::map<std::string, double> places;
  for (const Row& row : rows) {
    if (places.emplace(category(row), static_cast<double>(places.size())).second)
      chart.categories.push_back(category(row));
  }
  return plot_against(
      std::move(chart), rows, series, [&](const Row& row) { return places.at(category(row)); }, measure);
}

}  // namespace ella::detail
