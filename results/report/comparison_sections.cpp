// The sections that set algorithms and schedules side by side.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "ella/results/answer.hpp"
#include "ella/results/phrases.hpp"
#include "ella/results/report/sections.hpp"
#include "ella/results/statistics.hpp"

namespace ella::detail {
namespace {

using FacetChart = std::function<Chart(const Row&)>;

// Like with like: a figure for each setting, with a line for each graph, and a marker for each method.
void add_by_graph(Section& section, const Rows& rows, const FacetChart& frame, const Measure& measure) {
  for (const Facet& facet :
       split_into_facets(rows, {Setting::method, Setting::kernel, Setting::order, Setting::graph})) {
    section.add(plot_by_graph(facet.frame(frame(facet.rows[0])), facet.rows,
                              label_by_differences(facet.rows, {Setting::graph}), measure));
  }
}

std::string code_on_graph(const Row& row) { return name_of_code(row) + " on " + row.graph; }

Extremes over_cases(const Rows& rows, const Measure& measure) {
  Extremes values;
  for (const Rows& runs : group_rows(rows, pooled_case))
    values.add(pool_seeds(runs, measure).middle, code_on_graph(runs[0]));
  return values;
}

std::map<std::string, double> medians_by(const Rows& rows, const Label& key, const Measure& measure) {
  std::map<std::string, double> medians;
  for (const Rows& group : group_rows(rows, key)) medians[key(group[0])] = median(values_of(group, measure));
  return medians;
}

// For each problem, the method that wins the most races. Empty without a race.
std::string most_often_fastest(const Rows& rows) {
  std::map<std::string, std::map<std::string, std::size_t>> wins;
  std::map<std::string, std::size_t> races;
  for (const Rows& race : group_rows(rows, [](const Row& row) { return race_input(row) + row.platform(); })) {
    const std::map<std::string, double> results = medians_by(race, method_name, &Row::seconds);
    if (results.size() < 2) continue;
    double best = HUGE_VAL;
    for (const auto& entry : results) best = std::min(best, entry.second);
    for (const auto& [method, result] : results)
      wins[race[0].problem][method] += result == best ? 1 : 0, ++races[method];
  }
  Names winners;
  for (const auto& [problem, counts] : wins) {
    const auto best = std::max_element(counts.begin(), counts.end(),
                                       [](const auto& a, const auto& b) { return a.second < b.second; });
    winners.push_back(fmt::format("{} ({} of {})", best->first, best->second, counted(races[best->first], "input")));
  }
  return join(winners);
}

}  // namespace

Section family_section(const Rows& all_rows) {
  Section section{
      "Time by family",
      "The time to converge on each graph, with the detection of convergence included. Rivals have the same start "
      "and kind of kernel."};
  const Rows rows = whole_solves(all_rows);
  if (rows.empty()) return section;
  const std::string winners = most_often_fastest(rows);
  section.finding = winners.empty()
                        ? fmt::format("The time is {}.", over_cases(rows, milliseconds).describe("{:.3g} ms"))
                        : fmt::format("Most often the fastest: {}.", winners);
  add_by_graph(
      section, rows,
      [](const Row& row) {
        return Chart{"Time, " + row.problem, "graph", "time (ms)", false, true};
      },
      milliseconds);
  return section;
}

Section schedule_section(const Rows& rows) {
  Section section{
      "Async over lockstep",
      "The median lockstep time over the async time, for the same rules, kind of kernel and start. Right of the "
      "line, async is faster."};
  const Label twin = [](const Row& row) { return name_of_code(lockstep_twin(row)) + race_input(row) + row.platform(); };
  const Rows solves = whole_solves(rows);
  const auto lockstep =
      medians_by(select_rows(solves, [](const Row& row) { return row.schedule == "lockstep"; }), twin, &Row::seconds);
  const Rows paired = select_rows(solves, [&](const Row& row) {
    return row.schedule == "async" && row.seconds > 0 && lockstep.count(twin(row)) != 0;
  });
  if (paired.empty()) return section;
  const Measure speed_up = [&](const Row& row) { return lockstep.at(twin(row)) / row.seconds; };
  const Extremes speed_ups = over_cases(paired, speed_up);
  section.finding = fmt::format("Async is the faster in {} of {}; its speed-up is {}.", speed_ups.count_above(1),
                                counted(speed_ups.size(), "case"), speed_ups.describe());
  const FacetChart frame = [](const Row& row) {
    Chart chart{"Async over lockstep, " + row.problem, "graph", "speed-up of async (times)", false, true};
    chart.reference = 1;
    return chart;
  };
  add_by_graph(section, paired, frame, speed_up);
  return section;
}

Section bound_section(const Rows& all_rows) {
  Section section{
      "Moves against the bound",
      "Moves as a share of the algorithm's published bound, which is the line. The bounds assume fresh reads. "
      "Kernels that give only a lower bound on their moves are left out."};
  const Rows rows = select_rows(whole_solves(all_rows), [](const Row& row) {
    return row.move_bound > 0 && row.moves > 0 && row.moves_are == "exact";
  });
  if (rows.empty()) return section;
  const Measure share = [](const Row& row) { return static_cast<double>(row.moves) / row.move_bound; };
  Extremes shares;
  for (const Row& row : rows) shares.add(100 * share(row), code_on_graph(row));
  const std::size_t beyond = shares.count_above(100);
  section.finding = fmt::format("{} the bound; the greatest share of it is {}.",
                                beyond == 0 ? "No run went beyond" : counted(beyond, "run") + " went BEYOND",
                                shares.greatest("{:.3g}%"));
  const FacetChart frame = [](const Row& row) {
    Chart chart{"Moves, " + row.problem, "graph", "moves over the bound (share)", false, true};
    chart.reference = 1;
    return chart;
  };
  add_by_graph(section, rows, frame, share);
  return section;
}

Section launch_section(const Rows& all_rows) {
  Section section{"Launches",
                  "Kernel launches, and waits of the host for the device, in the GPU's shape. They can be counted on "
                  "any back end, but the times of that shape on a CPU say nothing of a GPU."};
  const Rows rows = select_rows(all_rows, [](const Row& row) { return row.is_wide() && row.launches > 0; });
  if (rows.empty()) return section;
  section.finding = fmt::format("The launches of a run are {}.", over_cases(rows, &Row::launches).describe("{:.0f}"));
  for (const auto& count : {std::pair{"Launches", &Row::launches}, {"Fences", &Row::fences}}) {
    const FacetChart frame = [&](const Row& row) {
      Chart chart{count.first + (", " + row.problem), "graph", lower(count.first), false, true};
      chart.topic = count.first;
      return chart;
    };
    add_by_graph(section, rows, frame, count.second);
  }
  return section;
}

Section quality_section(const Rows& all_rows) {
  const Rows rows = select_rows(whole_solves(all_rows),
                                [](const Row& row) { return row.solution_size > 0 && row.better != "neither"; });
  Section section{
      "Solution quality",
      "Each solution's size against the best median size on that graph, from any start." + better_sizes(rows)};
  if (rows.empty()) return section;
  const Label input = [](const Row& row) {
    return fmt::format("{} {} {} {} {}", row.problem, row.graph, row.graph_hash, row.setting(),
                       row.services.empty() ? 0 : row.seed);
  };
  std::map<std::string, double> best;
  for (const Rows& runs : group_by_case(rows)) {
    const double size = median(values_of(runs, &Row::solution_size));
    double& known = best.emplace(input(runs[0]), size).first->second;
    known = runs[0].better == "larger" ? std::max(known, size) : std::min(known, size);
  }
  const Measure shortfall = [&](const Row& row) {
    const double change = 100 * (static_cast<double>(row.solution_size) / best.at(input(row)) - 1);
    return (row.better == "larger" ? -change : change) + 0.0;
  };
  const Extremes factors = over_cases(rows, [&](const Row& row) {
    const double ratio = static_cast<double>(row.solution_size) / best.at(input(row));
    return std::max(ratio, 1 / ratio);
  });
  section.finding =
      fmt::format("Half of the solutions are within {:.1f}% of the best, and the farthest is off by a factor of {}.",
                  100 * (factors.median() - 1), factors.greatest(factors.count_above(2) > 0 ? nullptr : "{:.2f}"));
  const FacetChart frame = [](const Row& row) {
    return Chart{
        "Quality, " + row.problem, "graph",
        fmt::format("{} {} than the best (percent)", row.better == "larger" ? "fewer" : "more", row.size_unit)};
  };
  add_by_graph(section, rows, frame, shortfall);
  return section;
}

}  // namespace ella::detail
