// The range and the ticks of a chart's axes.
#pragma once

#include <string>
#include <vector>

#include "ella/results/report/chart.hpp"

namespace ella::detail {

struct Axis {
  /// The ends: left and right, or bottom and top.
  double first, last;
  bool is_log = false;
  /// If there are none, gnuplot chooses.
  std::vector<Mark> ticks{};

  /// From 0 at the first end to 1 at the last.
  double share_at(double value) const;
};

Axis variable_axis(const Chart& chart);
Axis measure_axis(const Chart& chart);

}  // namespace ella::detail
