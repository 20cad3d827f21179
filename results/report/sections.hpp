// The parts of a report. Each shows only what the rows have, and is left out if they have nothing for it.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "ella/results/report/chart.hpp"
#include "ella/results/table.hpp"

namespace ella::detail {

struct Section {
  std::string title;
  std::string explanation;
  std::vector<Table> findings{};
  std::vector<Chart> charts{};
  /// Under the findings.
  Names notes{};

  /// Drops a chart without points, and splits one with too many series to tell apart.
  void add(Chart chart);
  bool is_empty() const { return findings.empty() && charts.empty(); }
};

using Label = std::function<std::string(const Row&)>;
using Measure = std::function<double(const Row&)>;

inline double milliseconds(const Row& row) { return row.seconds * 1e3; }

/// Names a row by whichever of its settings differ among `rows`, less those that a chart shows elsewhere.
/// The settings are "method", "kernel", "order", "shape", "graph", "start", "ids", "services", "parameters", "seed",
/// "delay", "ranks", "partition", "links" and "platform".
Label label_by_differences(const Rows& rows, const Names& shown_elsewhere);

/// For the title of a figure of one platform: nothing if `all` have no other, and else a comma and its name.
Label platform_suffix(const Rows& all);

/// The algorithm and schedule. A series of one method has its colour in every figure.
inline std::string method_name(const Row& row) { return row.algorithm + " " + row.schedule; }

/// Gives each series the colour of its method, and the marker of its name, throughout a report.
void assign_styles(std::vector<Section>& sections);

/// Fills a chart with the median and quartiles of `measure`: a series for each label, and a point for each x.
Chart plot_against(Chart chart, const Rows& rows, const Label& series, const Measure& x, const Measure& measure);
/// The same with a category for each x.
Chart plot_by_category(Chart chart, const Rows& rows, const Label& series, const Label& category,
                       const Measure& measure);

/// The rows must be ok, and for all but the history, of one commit for each case.
Section paper_section(const Rows& rows);
Section family_section(const Rows& rows);
Section schedule_section(const Rows& rows);
Section bound_section(const Rows& rows);
Section launch_section(const Rows& rows);
Section quality_section(const Rows& rows);
Section platform_section(const Rows& rows, const std::string& reference);
Section recovery_section(const Rows& rows);
Section churn_section(const Rows& rows);
Section staleness_section(const Rows& rows);
/// The rows must be on ranks.
Section rank_section(const Rows& rows);
/// Bulk beside async, for the cases that have both.
Table rank_table(const Rows& rows);
Section history_section(const Rows& rows);

}  // namespace ella::detail
