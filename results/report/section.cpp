#include "ella/results/report/section.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <utility>

#include "ella/results/phrases.hpp"

namespace ella::detail {
namespace {

constexpr std::size_t most_series = 9;
constexpr std::size_t most_categories = 40;

std::size_t count_x(const Chart& chart) {
  std::set<double> values;
  for (const Series& series : chart.series) {
    for (const Point& point : series.points) values.insert(point.x);
  }
  return values.size();
}

Chart turned(Chart chart) {
  Series only{chart.describe_x(chart.series[0].points[0])};
  chart.categories.clear();
  for (const Series& series : chart.series) {
    only.points.emplace_back(series.points[0]).x = static_cast<double>(chart.categories.size());
    chart.categories.push_back(series.name);
  }
  chart.series = {only};
  chart.x_label = "method";
  return chart;
}

/// The first and the end of each of the fewest even parts.
std::vector<std::pair<std::size_t, std::size_t>> even_parts(std::size_t count, std::size_t most) {
  const std::size_t parts = std::max<std::size_t>((count + most - 1) / most, 1);
  std::vector<std::pair<std::size_t, std::size_t>> bounds;
  bounds.reserve(parts);
  for (std::size_t part = 0; part < parts; ++part)
    bounds.emplace_back(count * part / parts, count * (part + 1) / parts);
  return bounds;
}

template <class List>
List part_of(const List& list, std::pair<std::size_t, std::size_t> bounds) {
  return {list.begin() + static_cast<std::ptrdiff_t>(bounds.first),
          list.begin() + static_cast<std::ptrdiff_t>(bounds.second)};
}

void keep_categories(Chart& chart, std::pair<std::size_t, std::size_t> bounds) {
  chart.categories = part_of(chart.categories, bounds);
  for (Series& series : chart.series) {
    std::vector<Point> kept;
    for (Point& point : series.points) {
      point.x -= static_cast<double>(bounds.first);
      if (point.x >= 0 && point.x < static_cast<double>(chart.categories.size())) kept.push_back(point);
    }
    series.points = kept;
  }
}

void drop_empty_series(Chart& chart) {
  chart.series.erase(std::remove_if(chart.series.begin(), chart.series.end(),
                                    [](const Series& series) { return series.points.empty(); }),
                     chart.series.end());
}

void drop_empty_categories(Chart& chart) {
  if (chart.categories.empty()) return;
  std::map<double, double> places;
  for (const Series& series : chart.series) {
    for (const Point& point : series.points) places[point.x];
  }
  const Names all = std::exchange(chart.categories, {});
  for (auto& [old, place] : places) {
    place = static_cast<double>(chart.categories.size());
    chart.categories.push_back(all[static_cast<std::size_t>(old)]);
  }
  for (Series& series : chart.series) {
    for (Point& point : series.points) point.x = places[point.x];
  }
}

std::vector<Chart> split(const Chart& chart) {
  std::vector<Chart> parts;
  for (const auto& series : even_parts(chart.series.size(), most_series)) {
    for (const auto& categories : even_parts(chart.categories.size(), most_categories)) {
      Chart& part = parts.emplace_back(chart);
      part.series = part_of(chart.series, series);
      if (!chart.categories.empty()) keep_categories(part, categories);
      drop_empty_series(part);
    }
  }
  for (std::size_t k = 0; parts.size() > 1 && k < parts.size(); ++k)
    parts[k].title += fmt::format(" ({} of {})", k + 1, parts.size());
  return parts;
}

std::size_t count_points(const Chart& chart) {
  std::size_t points = 0;
  for (const Series& series : chart.series) points += series.points.size();
  return points;
}

}  // namespace

void Section::add(Chart chart) {
  drop_empty_series(chart);
  drop_empty_categories(chart);
  if (chart.topic.empty()) chart.topic = chart.title;
  if (!chart.categories.empty() && count_x(chart) == 1 && chart.series.size() > 1) chart = turned(chart);
  for (Chart& part : split(chart)) {
    if (count_x(part) > 1) {
      charts.push_back(std::move(part));
      continue;
    }
    for (const Series& series : part.series) {
      const Point& point = series.points[0];
      lone_points.rows.push_back({chart.full_title(), series.name, part.x_label + " " + part.describe_x(point),
                                  part.y_label + ": " + format_number(point.y), point.note});
    }
  }
}

void Section::keep_figures(std::size_t most) {
  if (charts.size() <= most) return;
  std::map<std::string, int> topics;
  std::map<std::string, int> problems;
  std::set<std::size_t> chosen;
  const auto rank = [&](std::size_t k) {
    const Chart& chart = charts[k];
    return std::tuple(chosen.count(k), topics[chart.topic] + problems[chart.problem], -chart.interest,
                      -static_cast<double>(count_points(chart)));
  };
  while (chosen.size() < most) {
    std::size_t best = 0;
    for (std::size_t k = 1; k < charts.size(); ++k) best = rank(k) < rank(best) ? k : best;
    chosen.insert(best);
    ++topics[charts[best].topic], ++problems[charts[best].problem];
  }
  std::vector<Chart> all = std::exchange(charts, {});
  std::map<NaturalKey, std::size_t> others;
  for (std::size_t k = 0; k < all.size(); ++k) {
    chosen.count(k) != 0 ? charts.push_back(std::move(all[k])) : void(++others[{all[k].topic}]);
  }
  Names titles;
  for (const auto& [name, count] : others)
    titles.push_back(count > 1 ? fmt::format("{} ({})", name.text, count) : name.text);
  left_out = fmt::format(
      "Left out: {} of {} figures. {}. --filter REGEX picks the cases to show, and --all-figures draws every figure.",
      all.size() - most, all.size(), some_of(titles));
}

}  // namespace ella::detail
