// A chart as data, and its drawing by gnuplot.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ella/inputs/base/text/words.hpp"

namespace ella::detail {

/// A median with its quartiles.
struct Point {
  double x;
  double y;
  double low;
  double high;
};

struct Series {
  std::string name;
  std::vector<Point> points{};
  /// The problem and the method, if all its rows have the same.
  std::string problem{};
  std::string method{};
  /// Places in the lists of colours and markers.
  std::size_t colour = 0;
  std::size_t marker = 0;
};

struct Chart {
  std::string title;
  /// Of the variable and of the measure. With categories, the measure runs across the page.
  std::string x_label;
  std::string y_label;
  bool log_x = false;
  bool log_y = false;
  /// If there are any, x counts among them.
  Names categories{};
  /// Categories in a sequence, such as commits, run across the page and are joined by lines.
  bool is_sequence = false;
  /// A value of the measure to rule a line at.
  std::optional<double> reference{};
  /// Values of x to mark as a step.
  std::vector<double> steps{};
  std::vector<Series> series{};
  /// What each end of a point's bar is.
  std::string bars = "quartile";
};

enum class FigureFormat { svg, pdf };

/// Names appear only inside single quotes, where gnuplot runs and expands nothing.
std::string gnuplot_script(const Chart& chart, FigureFormat format);

/// The figure's bytes. Throws InputError if gnuplot is missing or fails.
std::string draw_chart(const Chart& chart, FigureFormat format);

}  // namespace ella::detail
