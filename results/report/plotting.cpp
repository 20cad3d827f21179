#include "ella/results/report/plotting.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "ella/results/answer.hpp"
#include "ella/results/phrases.hpp"

namespace ella::detail {
namespace {

// In the order of `Setting`.
const std::vector<Label>& setting_labels() {
  static const std::vector<Label> labels = {
      method_name,
      &Row::kernel,
      [](const Row& row) { return row.order == "priority" ? "" : row.order; },
      [](const Row& row) { return row.shape == "native" ? "" : row.shape; },
      &Row::graph,
      [](const Row& row) { return start_of(row) + (row.start.find(':') == std::string::npos ? " start" : ""); },
      [](const Row& row) { return row.ids + " ids"; },
      &Row::services,
      &Row::parameters,
      [](const Row& row) { return fmt::format("delay {}", row.delay); },
      [](const Row& row) { return row.is_on_ranks() ? counted(row.ranks, "rank") : ""; },
      [](const Row& row) { return row.is_on_ranks() ? row.partition : ""; },
      &Row::bulk_settings,
      [](const Row& row) { return row.is_simulated() ? "simulated " + row.links() : ""; },
      &Row::platform_name};
  return labels;
}

bool is_among(const Settings& settings, Setting setting) {
  return std::count(settings.begin(), settings.end(), setting) != 0;
}

bool varies_among(const Rows& rows, const Label& label) {
  return std::any_of(rows.begin(), rows.end(), [&](const Row& row) { return label(row) != label(rows[0]); });
}

}  // namespace

Label label_by_differences(const Rows& rows, const Settings& shown_elsewhere) {
  std::vector<Label> parts;
  for (std::size_t k = 0; k < setting_labels().size(); ++k) {
    const auto setting = static_cast<Setting>(k);
    if (!is_among(shown_elsewhere, setting) && (setting == Setting::method || varies_among(rows, setting_labels()[k])))
      parts.push_back(setting_labels()[k]);
  }
  return [parts](const Row& row) {
    Names words;
    for (const Label& part : parts) {
      if (std::string word = part(row); !word.empty()) words.push_back(std::move(word));
    }
    return join(words);
  };
}

Chart Facet::frame(Chart chart) const {
  chart.subtitle = subtitle;
  chart.problem = rows[0].problem;
  return chart;
}

std::vector<Facet> split_into_facets(const Rows& rows, const Settings& within) {
  const Label settings = label_by_differences(rows, within);
  const bool names_the_kind = is_among(within, Setting::kernel) && varies_among(rows, &Row::engineering);
  const bool names_the_graph = !is_among(within, Setting::graph) && !varies_among(rows, &Row::graph);
  const Label subtitle = [&](const Row& row) {
    Names parts = {names_the_kind ? row.engineering() : "", settings(row), names_the_graph ? row.graph : ""};
    parts.erase(std::remove(parts.begin(), parts.end(), ""), parts.end());
    return join(parts);
  };
  const Label key = [&](const Row& row) { return row.problem + " " + subtitle(row); };
  std::vector<Rows> groups = group_rows(rows, key);
  sort_groups(groups, key);
  std::vector<Facet> facets;
  for (Rows& group : groups) {
    std::string name = subtitle(group[0]);
    facets.push_back({std::move(group), std::move(name)});
  }
  return facets;
}

Chart plot_against(Chart chart, const Rows& rows, const Label& series, const Measure& x, const Measure& measure) {
  std::map<NaturalKey, std::map<double, Rows>> cells;
  for (const Row& row : rows) cells[{series(row)}][x(row)].push_back(row);
  for (const auto& [name, by_x] : cells) {
    const Row& row = by_x.begin()->second[0];
    Series line{name.text, {}, row.problem, starts_with(name.text, method_name(row)) ? method_name(row) : ""};
    for (const auto& [at, runs] : by_x) {
      const PooledValue value = pool_seeds(runs, measure);
      line.points.push_back(
          {at, value.middle, value.low, value.high, value.seeds > 1 ? counted(value.seeds, "seed") : ""});
    }
    chart.series.push_back(std::move(line));
  }
  return chart;
}

Chart plot_by_graph(Chart chart, const Rows& rows, const Label& series, const Measure& measure) {
  std::map<NaturalKey, double> places;
  std::set<std::string> families;
  for (const Row& row : rows) places[{row.graph}], families.insert(row.family);
  for (auto& [graph, place] : places) {
    place = static_cast<double>(chart.categories.size());
    chart.categories.push_back(graph.text);
  }
  chart = plot_against(
      std::move(chart), rows, series, [&](const Row& row) { return places.at({row.graph}); }, measure);
  chart.interest = static_cast<double>(families.size() * chart.series.size());
  return chart;
}

}  // namespace ella::detail
