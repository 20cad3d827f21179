// From rows to the series of a chart.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "ella/results/report/sections.hpp"
#include "ella/results/statistics.hpp"

namespace ella::detail {

void Section::add(Chart chart) {
  constexpr std::size_t most_series = 8;
  const std::vector<Series> all = std::exchange(chart.series, {});
  const std::size_t parts = (all.size() + most_series - 1) / most_series;
  for (std::size_t part = 0; part < parts; ++part) {
    Chart& next = charts.emplace_back(chart);
    for (std::size_t k = all.size() * part / parts; k < all.size() * (part + 1) / parts; ++k)
      next.series.push_back(all[k]);
    if (parts > 1) next.title += fmt::format(" ({} of {})", part + 1, parts);
  }
}

void assign_styles(std::vector<Section>& sections) {
  // The problem's own algorithm comes first, so that async is blue and lockstep orange for each of them.
  const auto rank = [](const Series& series) {
    const std::string& key = series.method.empty() ? series.name : series.method;
    const int place = key == series.problem + " async" ? 0 : key == series.problem + " lockstep" ? 1 : 2;
    return std::pair(place, key);
  };
  const auto palette = [](const Series& series) { return series.method.empty() ? "" : series.problem; };
  std::map<std::string, std::map<std::pair<int, std::string>, std::set<std::string>>> names;
  const auto each_series = [&](const std::function<void(Series&)>& visit) {
    for (Section& section : sections) {
      for (Chart& chart : section.charts) std::for_each(chart.series.begin(), chart.series.end(), visit);
    }
  };
  each_series([&](Series& series) { names[palette(series)][rank(series)].insert(series.name); });
  each_series([&](Series& series) {
    const auto& methods = names[palette(series)];
    const auto method = methods.find(rank(series));
    series.colour = static_cast<std::size_t>(std::distance(methods.begin(), method));
    series.marker = series.colour +
                    static_cast<std::size_t>(std::distance(method->second.begin(), method->second.find(series.name)));
  });
}

Label label_by_differences(const Rows& rows, const Names& shown_elsewhere) {
  const auto differs = [&](const Label& label) {
    return std::any_of(rows.begin(), rows.end(), [&](const Row& row) { return label(row) != label(rows[0]); });
  };
  const std::vector<std::pair<std::string, Label>> settings = {
      {"method", method_name},
      {"kernel", &Row::kernel},
      {"order", [](const Row& row) { return row.order == "priority" ? "" : row.order; }},
      {"shape", [](const Row& row) { return row.shape == "native" ? "" : row.shape; }},
      {"graph", [](const Row& row) { return replace_all(row.graph, ",seed=" + std::to_string(row.seed), ""); }},
      {"start", &Row::start},
      {"ids", [](const Row& row) { return row.ids + " ids"; }},
      {"services", &Row::services},
      {"parameters", &Row::parameters},
      {"seed", [](const Row& row) { return fmt::format("seed {}", row.seed); }},
      {"delay", [](const Row& row) { return fmt::format("delay {}", row.delay); }},
      {"ranks", [](const Row& row) { return row.is_on_ranks() ? fmt::format("{} ranks", row.ranks) : ""; }},
      {"partition", [](const Row& row) { return row.is_on_ranks() ? row.partition : ""; }},
      {"links", [](const Row& row) { return row.is_simulated() ? "simulated " + row.links() : ""; }},
      {"platform", &Row::platform_name}};
  std::vector<Label> parts;
  std::vector<Label> fallback;
  for (const auto& [name, label] : settings) {
    if (std::count(shown_elsewhere.begin(), shown_elsewhere.end(), name) != 0) continue;
    if (fallback.empty()) fallback.push_back(label);
    // A method always goes by its name, so that a reader can follow it from figure to figure.
    if (name == "method" || differs(label)) parts.push_back(label);
  }
  return [labels = parts.empty() ? fallback : parts](const Row& row) {
    Names words;
    for (const Label& label : labels) {
      if (!label(row).empty()) words.push_back(label(row));
    }
    return join(words);
  };
}

Label platform_suffix(const Rows& all) {
  const bool has_several =
      std::any_of(all.begin(), all.end(), [&](const Row& row) { return row.platform_name != all[0].platform_name; });
  return [=](const Row& row) { return has_several ? ", " + row.platform_name : ""; };
}

Chart plot_against(Chart chart, const Rows& rows, const Label& series, const Measure& x, const Measure& measure) {
  std::map<std::string, std::map<double, Sample>> samples;
  std::map<std::string, Series> lines;
  for (const Row& row : rows) {
    const std::string name = series(row);
    samples[name][x(row)].push_back(measure(row));
    lines[name] = {name, {}, row.problem, starts_with(name, method_name(row)) ? method_name(row) : ""};
  }
  for (const auto& [name, by_x] : samples) {
    Series& line = chart.series.emplace_back(lines[name]);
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
