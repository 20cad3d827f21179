// The sections that set algorithms and schedules side by side.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "ella/results/answer.hpp"
#include "ella/results/report/sections.hpp"
#include "ella/results/statistics.hpp"

namespace ella::detail {
namespace {

std::vector<Rows> by_problem(Rows rows) {
  std::stable_sort(rows.begin(), rows.end(), [](const Row& a, const Row& b) {
    return std::tie(a.problem, a.family, a.nodes, a.edges, a.graph, a.services, a.parameters) <
           std::tie(b.problem, b.family, b.nodes, b.edges, b.graph, b.services, b.parameters);
  });
  return group_rows(rows, &Row::problem);
}

// A line for each input and start, and a marker for each way of solving it.
Chart plot_by_input(Chart chart, const Rows& rows, const Measure& measure) {
  return plot_by_category(
      std::move(chart), rows,
      label_by_differences(rows, {"graph", "start", "services", "parameters", "seed", "ids", "platform"}),
      label_by_differences(rows, {"method", "kernel", "order", "shape", "delay"}), measure);
}

// Like with like: a figure for each kind of kernel.
void add_by_kernel(Section& section, const Chart& chart, const Rows& rows, const Measure& measure) {
  std::vector<Rows> kinds = group_rows(rows, &Row::engineering);
  std::sort(kinds.begin(), kinds.end(),
            [](const Rows& a, const Rows& b) { return a[0].engineering() < b[0].engineering(); });
  for (const Rows& kind : kinds) {
    Chart own = chart;
    if (kinds.size() > 1) own.title += ", " + kind[0].engineering();
    section.add(plot_by_input(own, kind, measure));
  }
}

std::string input_key(const Row& row) { return row.problem + row.graph + row.graph_hash + row.setting(); }

std::map<std::string, double> medians_by(const Rows& rows, const Label& key, const Measure& measure) {
  std::map<std::string, double> medians;
  for (const Rows& group : group_rows(rows, key)) medians[key(group[0])] = median(values_of(group, measure));
  return medians;
}

}  // namespace

Section family_section(const Rows& rows) {
  Section section{"Time by family", "The time to converge on each graph, with the detection of convergence included."};
  for (const Rows& problem : by_problem(whole_solves(rows))) {
    add_by_kernel(section, {"Time, " + problem[0].problem, "graph", "time (ms)", false, true}, problem, milliseconds);
  }
  return section;
}

Section schedule_section(const Rows& rows) {
  Section section{
      "Async over lockstep",
      "The median lockstep time over the async time, for the same rules, kind of kernel and start. Right of the "
      "line, async is faster."};
  const Label twin = [](Row row) {
    row.kernel = row.engineering();
    row.schedule = row.order = "";
    return row.case_name() + row.platform();
  };
  const Rows solves = whole_solves(rows);
  const auto lockstep =
      medians_by(select_rows(solves, [](const Row& row) { return row.schedule == "lockstep"; }), twin, &Row::seconds);
  const Rows paired = select_rows(solves, [&](const Row& row) {
    return row.schedule == "async" && row.seconds > 0 && lockstep.count(twin(row)) != 0;
  });
  for (const Rows& problem : by_problem(paired)) {
    Chart chart{"Async over lockstep, " + problem[0].problem, "graph", "speed-up of async (times)", false, true};
    chart.reference = 1;
    section.add(plot_by_input(chart, problem, [&](const Row& row) { return lockstep.at(twin(row)) / row.seconds; }));
  }
  return section;
}

Section bound_section(const Rows& rows) {
  Section section{
      "Moves against the bound",
      "Moves as a share of the algorithm's published bound, which is the line. The bounds assume fresh reads. "
      "Kernels that give only a lower bound on their moves are left out."};
  for (const Rows& problem : by_problem(select_rows(whole_solves(rows), [](const Row& row) {
         return row.move_bound > 0 && row.moves > 0 && row.moves_are == "exact";
       }))) {
    Chart chart{"Moves, " + problem[0].problem, "graph", "moves over the bound (share)", false, true};
    chart.reference = 1;
    add_by_kernel(section, chart, problem,
                  [](const Row& row) { return static_cast<double>(row.moves) / row.move_bound; });
  }
  return section;
}

Section launch_section(const Rows& rows) {
  Section section{"Launches",
                  "Kernel launches, and waits of the host for the device, in the GPU's shape. They can be counted on "
                  "any back end, but the times of that shape on a CPU say nothing of a GPU."};
  for (const Rows& problem :
       by_problem(select_rows(rows, [](const Row& row) { return row.is_wide() && row.launches > 0; }))) {
    add_by_kernel(section, {"Launches, " + problem[0].problem, "graph", "launches", false, true}, problem,
                  &Row::launches);
    add_by_kernel(section, {"Fences, " + problem[0].problem, "graph", "fences", false, true}, problem, &Row::fences);
  }
  return section;
}

Section quality_section(const Rows& rows) {
  const Rows measured =
      select_rows(whole_solves(rows), [](const Row& row) { return row.solution_size > 0 && row.better != "neither"; });
  Section section{"Solution quality",
                  "Each solution's size against the best median size on that graph." + better_sizes(measured)};
  for (const Rows& problem : by_problem(measured)) {
    const bool is_larger_better = problem[0].better == "larger";
    std::map<std::string, double> best;
    for (const Rows& group : group_by_case(problem)) {
      const double size = median(values_of(group, &Row::solution_size));
      double& known = best.emplace(input_key(group[0]), size).first->second;
      known = is_larger_better ? std::max(known, size) : std::min(known, size);
    }
    const std::string measure =
        fmt::format("{} {} than the best (percent)", is_larger_better ? "fewer" : "more", problem[0].size_unit);
    add_by_kernel(section, {"Quality, " + problem[0].problem, "graph", measure}, problem, [&](const Row& row) {
      const double change = 100 * (static_cast<double>(row.solution_size) / best.at(input_key(row)) - 1);
      return is_larger_better ? -change : change;
    });
  }
  return section;
}

}  // namespace ella::detail
