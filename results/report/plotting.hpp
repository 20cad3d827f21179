// From rows to the series of a chart. The rows are as `without_seeds_in_names` leaves them.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "ella/results/report/chart.hpp"
#include "ella/results/seeds.hpp"

namespace ella::detail {

using Label = std::function<std::string(const Row&)>;

inline double milliseconds(const Row& row) { return row.seconds * 1e3; }

/// The algorithm and schedule. A series of one method has its colour in every figure.
inline std::string method_name(const Row& row) { return row.algorithm + " " + row.schedule; }

enum class Setting {
  method,
  kernel,
  order,
  shape,
  graph,
  start,
  ids,
  services,
  parameters,
  delay,
  ranks,
  partition,
  bulk,
  links,
  platform
};
using Settings = std::vector<Setting>;

/// Names a row by whichever of its settings differ among `rows`, less those that are shown elsewhere. A method always
/// goes by its name, so that a reader can follow it from figure to figure.
Label label_by_differences(const Rows& rows, const Settings& shown_elsewhere);

/// The rows of one figure.
struct Facet {
  Rows rows;
  /// What sets it apart from the others.
  std::string subtitle;

  /// With its subtitle and problem.
  Chart frame(Chart chart) const;
};

/// Rows share a facet if they differ only in the settings `within`, and have the same problem and kind of kernel.
std::vector<Facet> split_into_facets(const Rows& rows, const Settings& within);

/// Fills a chart with `measure`, as `pool_seeds` gives it: a series for each label, and a point for each x.
Chart plot_against(Chart chart, const Rows& rows, const Label& series, const Measure& x, const Measure& measure);
/// The same with a category for each graph.
Chart plot_by_graph(Chart chart, const Rows& rows, const Label& series, const Measure& measure);

}  // namespace ella::detail
