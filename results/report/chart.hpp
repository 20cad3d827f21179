// A chart as data, and its drawing by gnuplot.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ella/inputs/base/text/words.hpp"

namespace ella::detail {

/// A value with the ends of its bar.
struct Point {
  double x;
  double y;
  double low;
  double high;
  /// Such as its commit, or how many seeds it pools.
  std::string note{};
  /// Where x is no number to show, such as a date.
  std::string x_text{};
};

struct Series {
  std::string name;
  std::vector<Point> points{};
  /// The problem and the method, if all its rows have the same.
  std::string problem{};
  std::string method{};
  /// After its name in the legend.
  std::string remark{};
  /// A dashed line without markers.
  bool is_bound = false;
  /// Places in the lists of colours and markers.
  std::size_t colour = 0;
  std::size_t marker = 0;
};

inline constexpr std::size_t series_colour_count = 12;
inline constexpr std::size_t series_marker_count = 9;

/// An upright line.
struct Mark {
  double x;
  std::string label;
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
  /// Whether x is a moment, in seconds since 1970.
  bool is_dated = false;
  /// A value of the measure to rule a line at.
  std::optional<double> reference{};
  std::vector<Mark> marks{};
  std::vector<Series> series{};
  /// The settings that it is for.
  std::string subtitle{};
  /// A section with too many figures takes a variety of topics and of problems, and among equals the greatest interest.
  std::string topic{}, problem{};
  double interest = 0;

  std::string full_title() const { return subtitle.empty() ? title : title + ", " + subtitle; }
  std::string describe_x(const Point& point) const;
};

/// Three digits, but all those before the point.
std::string format_number(double value);

enum class FigureFormat { svg, pdf };

/// In pixels.
double width_of(const Chart& chart);

/// Names appear only inside single quotes, where gnuplot runs and expands nothing.
std::string gnuplot_script(const Chart& chart, FigureFormat format);

/// The figure's bytes. In SVG, pointing at a point shows its values. Throws InputError if gnuplot is missing or fails.
std::string draw_chart(const Chart& chart, FigureFormat format);

}  // namespace ella::detail
