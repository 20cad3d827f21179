// Moves and rounds against the size of the graph, with the exponent of a fitted power.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "ella/inputs/base/text/fields.hpp"
#include "ella/results/answer.hpp"
#include "ella/results/phrases.hpp"
#include "ella/results/report/sections.hpp"

namespace ella::detail {
namespace {

constexpr const char* mixed_degrees = " of several degrees";

/// Graphs that are alike but for their size.
struct Sweep {
  std::string name;
  Rows rows;
  /// Otherwise only the edges vary.
  bool is_over_nodes;
};

// Files have no parameters, and all count as one family.
std::string family_without(const Row& row, const Names& dropped) {
  if (!starts_with(row.graph, row.family + ":")) return "files";
  Names parameters;
  split_fields(row.graph.substr(row.family.size() + 1), ',', parameters);
  Names kept = {row.family};
  for (const std::string& parameter : parameters) {
    if (std::count(dropped.begin(), dropped.end(), parameter.substr(0, parameter.find('='))) == 0)
      kept.push_back(parameter);
  }
  return join(kept);
}

std::string family_of_any_size(const Row& row) {
  return family_without(row, {"nodes", "edges", "degree", row.family == "gnp" ? "p" : ""});
}

std::size_t count_distinct(const Rows& rows, const Label& label) {
  std::set<std::string> labels;
  for (const Row& row : rows) labels.insert(label(row));
  return labels.size();
}

std::vector<Sweep> find_sweeps(const Rows& rows) {
  const Label nodes = [](const Row& row) { return std::to_string(row.nodes); };
  const Label same_nodes = [](const Row& row) {
    return fmt::format("{}, nodes={}", family_of_any_size(row), row.nodes);
  };
  const Label same_parameters = [](const Row& row) { return family_without(row, {"nodes"}); };
  const Label same_degree = [](const Row& row) {
    return fmt::format("{}, degree={:.0f}", family_of_any_size(row),
                       2 * static_cast<double>(row.edges) / static_cast<double>(row.nodes));
  };
  const Label any_degree = [](const Row& row) { return family_of_any_size(row) + mixed_degrees; };
  std::vector<Sweep> sweeps;
  for (const Rows& family : group_rows(rows, family_of_any_size)) {
    for (Rows& group : group_rows(family, same_nodes)) {
      if (count_distinct(group, &Row::graph) > 1) sweeps.push_back({same_nodes(group[0]), group, false});
    }
    // The strictest likeness that leaves something to vary.
    const std::size_t before = sweeps.size();
    for (const Label& likeness : {same_parameters, same_degree, any_degree}) {
      if (sweeps.size() > before) break;
      for (Rows& group : group_rows(family, likeness)) {
        const std::size_t sizes = count_distinct(group, nodes);
        if (sizes > 1 && sizes == count_distinct(group, &Row::graph))
          sweeps.push_back({likeness(group[0]), group, true});
      }
    }
  }
  return sweeps;
}

// The slope of the least-squares line through the logarithms. None unless x varies by a fifth.
std::optional<double> fitted_exponent(const Series& series) {
  Sample xs;
  Sample ys;
  for (const Point& point : series.points) xs.push_back(std::log(point.x)), ys.push_back(std::log(point.y));
  if (xs.size() < 2 || xs.back() - xs.front() < std::log(1.2)) return std::nullopt;
  return least_squares_slope(xs, ys);
}

// Under `exclusive`, the column `rounds` has steps.
double truest_rounds(const Row& row) {
  return static_cast<double>(row.schedule == "exclusive" ? row.daemon_rounds : row.rounds);
}

std::string format_exponent(double exponent) {
  return fmt::format("{:.2f}", std::abs(exponent) < 0.005 ? 0.0 : exponent);
}

Chart plot_growth(const Chart& frame, const Rows& rows, const Label& name, bool is_against_nodes,
                  const Measure& count) {
  // Each seed of a family may give a few edges more or fewer.
  std::map<std::string, double> sizes;
  for (const Rows& graph : group_rows(rows, &Row::graph))
    sizes[graph[0].graph] = pool_seeds(graph, is_against_nodes ? &Row::nodes : &Row::edges).middle;
  const Measure size = [&](const Row& row) { return sizes.at(row.graph); };
  return plot_against(frame, select_rows(rows, [&](const Row& row) { return count(row) > 0 && size(row) > 0; }), name,
                      size, count);
}

// Methods with one bound share its line.
void add_bounds(Chart& chart, const Chart& bounds, const char* variable) {
  const auto is_same = [](const Point& a, const Point& b) { return a.x == b.x && a.y == b.y; };
  const std::size_t first = chart.series.size();
  for (Series bound : bounds.series) {
    const auto known = std::find_if(chart.series.begin() + static_cast<std::ptrdiff_t>(first), chart.series.end(),
                                    [&](const Series& other) {
                                      return std::equal(bound.points.begin(), bound.points.end(), other.points.begin(),
                                                        other.points.end(), is_same);
                                    });
    const std::string algorithm = bound.method.substr(0, bound.method.find(' '));
    if (known != chart.series.end()) {
      if ((known->name + ",").find(" " + algorithm + ",") == std::string::npos) known->name += ", " + algorithm;
    } else if (const std::optional<double> exponent = fitted_exponent(bound)) {
      bound.name = "bound of " + algorithm;
      bound.remark = fmt::format("{}^{}", variable, format_exponent(*exponent));
      bound.is_bound = true;
      chart.series.push_back(bound);
    }
  }
}

class GrowthSection {
 public:
  void add(const Facet& facet, const Sweep& sweep) {
    const Label name = label_by_differences(sweep.rows, {Setting::graph});
    std::map<NaturalKey, Names> lines;
    for (const Rows& method : group_rows(sweep.rows, name)) {
      lines[{name(method[0])}] = {name(method[0]),
                                  sweep.name,
                                  facet.subtitle,
                                  std::to_string(count_distinct(method, &Row::graph)),
                                  "",
                                  "",
                                  "",
                                  "",
                                  method[0].moves_are == "exact" ? "" : "moves are a lower bound"};
    }
    std::size_t column = first_exponent_column;
    for (const bool is_of_moves : {true, false}) {
      for (const bool is_against_nodes : {true, false}) {
        if (!is_against_nodes || sweep.is_over_nodes) {
          for (const auto& [method, exponent] : add_chart(facet, sweep, name, is_of_moves, is_against_nodes))
            lines[{method}][column] = format_exponent(exponent);
        }
        ++column;
      }
    }
    for (const auto& [method, cells] : lines) {
      const auto first = cells.begin() + first_exponent_column;
      if (!join({first, first + 4}, "").empty()) table_.rows.push_back(cells);
    }
  }

  Section finish() {
    if (exponents_.empty()) return {section_.title, section_.explanation};
    Names parts;
    for (const char* count : {"Moves", "Rounds"}) {
      // In n where the rows allow it.
      const auto found = exponents_.lower_bound({count, false});
      if (found == exponents_.end() || found->first.first != count) continue;
      const std::string power = found->first.second ? "m^" : "n^";
      const Extremes& exponents = found->second;
      parts.push_back(fmt::format("{} grow as {}{} at the median, and at most as {}{}",
                                  parts.empty() ? count : lower(count), power, format_exponent(exponents.median()),
                                  power, exponents.greatest("{:.2f}")));
    }
    section_.finding = join(parts, "; ") + ".";
    for (const std::size_t column : {8, 7, 6, 5, 4, 2}) table_.drop_if_empty(column);
    section_.tables = {table_};
    return section_;
  }

 private:
  static constexpr std::size_t first_exponent_column = 4;

  std::map<std::string, double> add_chart(const Facet& facet, const Sweep& sweep, const Label& name, bool is_of_moves,
                                          bool is_against_nodes) {
    const std::string count = is_of_moves ? "Moves" : "Rounds";
    const char* variable = is_against_nodes ? "n" : "m";
    Chart frame =
        facet.frame({fmt::format("{} against {}, {} on {}", count, variable, sweep.rows[0].problem, sweep.name),
                     is_against_nodes ? "nodes, n" : "edges, m", lower(count), true, true});
    frame.topic = count + " against " + variable;
    Chart chart =
        plot_growth(frame, sweep.rows, name, is_against_nodes, is_of_moves ? Measure(&Row::moves) : truest_rounds);
    std::set<std::string> undercounted;
    for (const Row& row : sweep.rows) {
      if (is_of_moves && row.moves_are != "exact") undercounted.insert(name(row));
    }
    std::map<std::string, double> exponents;
    std::size_t most_sizes = 0;
    for (Series& series : chart.series) {
      const std::optional<double> exponent = fitted_exponent(series);
      if (!exponent) {
        series.points.clear();
        continue;
      }
      most_sizes = std::max(most_sizes, series.points.size());
      exponents[series.name] = *exponent;
      series.remark = fmt::format("{}^{}{}", variable, format_exponent(*exponent),
                                  undercounted.count(series.name) != 0 ? ", of a lower bound on its moves" : "");
      if (is_against_nodes == sweep.is_over_nodes)
        exponents_[{count, !is_against_nodes}].add(*exponent, series.name + " on " + sweep.name);
    }
    const bool is_plain = is_against_nodes == sweep.is_over_nodes && !ends_with(sweep.name, mixed_degrees);
    chart.interest =
        static_cast<double>(most_sizes * (exponents.size() - std::min(exponents.size(), undercounted.size()))) *
        (is_plain ? 1 : 0.1);
    double steepest = 0;
    for (const auto& entry : exponents) steepest = std::max(steepest, entry.second);
    chart.interest *= 1 + steepest;
    if (is_of_moves)
      add_bounds(chart, plot_growth(frame, sweep.rows, name, is_against_nodes, &Row::move_bound), variable);
    if (!exponents.empty()) section_.add(chart);
    return exponents;
  }

  Section section_{
      "Moves and rounds by size",
      "Each exponent is the slope of a least-squares line through the logarithms, so 1 is linear growth. Few "
      "sizes give a rough one. A dashed line is a published bound on the moves. The rounds of async are its sweeps."};
  Table table_{
      {"method", "graphs", "setting", "sizes", "moves in n", "moves in m", "rounds in n", "rounds in m", "note"},
      {},
      "The exponents."};
  /// By the count, and by whether they are in m.
  std::map<std::pair<std::string, bool>, Extremes> exponents_;
};

}  // namespace

Section growth_section(const Rows& rows) {
  GrowthSection section;
  const Rows counted_rows =
      select_rows(whole_solves(rows), [](const Row& row) { return row.nodes > 0 && row.schedule != "sequential"; });
  for (const Facet& facet :
       split_into_facets(counted_rows, {Setting::method, Setting::kernel, Setting::order, Setting::graph})) {
    for (const Sweep& sweep : find_sweeps(facet.rows)) section.add(facet, sweep);
  }
  return section.finish();
}

}  // namespace ella::detail
