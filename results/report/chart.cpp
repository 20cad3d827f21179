#include "ella/results/report/chart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/process.hpp"

namespace ella::detail {
namespace {

// Okabe and Ito's colours without their yellow, and then five of Paul Tol's.
constexpr std::array<const char*, 12> series_colours = {"#0072B2", "#D55E00", "#009E73", "#CC79A7",
                                                        "#E69F00", "#56B4E9", "#000000", "#882255",
                                                        "#999933", "#332288", "#888888", "#44AA99"};
constexpr std::array<int, 9> series_markers = {7, 5, 9, 13, 11, 6, 4, 8, 12};

// gnuplot does not escape all that it writes into SVG, so markup travels as private-use characters.
constexpr std::array<std::array<const char*, 3>, 4> markup = {{{"<", "\xEE\x80\x80", "&lt;"},
                                                               {">", "\xEE\x80\x81", "&gt;"},
                                                               {"&", "\xEE\x80\x82", "&amp;"},
                                                               {"\"", "\xEE\x80\x83", "&quot;"}}};

constexpr std::size_t longest_chart_text = 90;

std::string gnuplot_text(std::string text, FigureFormat format) {
  // The middle goes, since a label ends with its platform.
  if (text.size() > longest_chart_text) {
    const auto whole_character = [&](std::size_t at) {
      while (at > 0 && (text[at] & 0xC0) == 0x80) --at;
      return at;
    };
    constexpr std::size_t head = 35;
    text = text.substr(0, whole_character(head)) + "..." +
           text.substr(whole_character(text.size() - (longest_chart_text - head)));
  }
  // Quotes and backticks become look-alikes, so that nothing depends on how gnuplot's two parsers pair them.
  std::replace_if(
      text.begin(), text.end(), [](unsigned char c) { return c < ' ' || c == 0x7f; }, ' ');
  text = replace_all(replace_all(text, "'", "\xE2\x80\x99"), "`", "\xE2\x80\x98");
  text = replace_all(replace_all(text, "\\", "\xE2\x88\x96"), "%", "\xEF\xBC\x85");
  for (const auto& [raw, stand_in, entity] : markup) {
    if (format == FigureFormat::svg) text = replace_all(text, raw, stand_in);
  }
  return "'" + text + "'";
}

struct Extent {
  double low = HUGE_VAL;
  double high = -HUGE_VAL;

  void add(double value, bool is_log) {
    if (is_log && value <= 0) return;
    low = std::min(low, value);
    high = std::max(high, value);
  }
};

// A log axis gets ticks at 1, 2 and 5 while there is room for them.
std::string axis_commands(char axis, Extent extent, bool is_log, bool from_zero) {
  if (extent.low > extent.high) extent = {1, 1};
  if (!is_log) {
    const double margin =
        std::max(extent.high - (from_zero ? 0 : extent.low), std::abs(extent.high) * 0.1 + 1e-9) * 0.06;
    return fmt::format("set {0}range [{1}:{2}]\nset format {0} '%.10g'\n", axis, from_zero ? 0 : extent.low - margin,
                       extent.high + margin);
  }
  const double margin = std::max(1.3, std::pow(extent.high / extent.low, 0.04));
  const double low = extent.low / margin;
  const double high = extent.high * margin;
  const std::vector<double> multiples = high / low > 2000 ? std::vector<double>{1}
                                        : high / low > 6  ? std::vector<double>{1, 2, 5}
                                                          : std::vector<double>{1, 1.5, 2, 3, 5, 7};
  Names ticks;
  for (auto power = static_cast<int>(std::floor(std::log10(low))); power <= std::min(std::log10(high), 308.0);
       ++power) {
    for (const double multiple : multiples)
      ticks.push_back(fmt::format("'{0:.7g}' {0:.7g}", multiple * std::pow(10.0, power)));
  }
  return fmt::format("set logscale {0}\nset {0}range [{1}:{2}]\nset {0}tics ({3})\nunset m{0}tics\n", axis, low, high,
                     join(ticks));
}

// The margins are set here, in pixels, since gnuplot guesses the width of text badly.
std::string frame_commands(const Chart& chart, FigureFormat format, bool is_dot_plot) {
  const auto series = static_cast<double>(chart.series.size());
  std::size_t longest = 0;
  for (const std::string& name : chart.categories)
    longest = std::max(longest, std::min(name.size(), longest_chart_text));
  const double left = is_dot_plot ? 30 + 6.9 * static_cast<double>(longest) : 80;
  const double width = std::max(left + 560, is_dot_plot ? 900.0 : 0.0);
  const double legend = 18 * series + 8;
  const double bottom = legend + (chart.is_sequence ? 100 : 60);
  const double height =
      44 + bottom + (is_dot_plot ? static_cast<double>(chart.categories.size()) * std::max(24.0, 8 * series) : 270);
  const std::string terminal =
      format == FigureFormat::svg
          ? fmt::format("svg size {:.0f},{:.0f} dynamic noenhanced font 'sans-serif,12' background 'white'", width,
                        height)
          : fmt::format("pdfcairo size {:.2f}in,{:.2f}in noenhanced font 'sans,11'", width / 110, height / 110);
  return fmt::format("set encoding utf8\nset terminal {}\nset title {}\nset xlabel {}\nset ylabel {}\n", terminal,
                     gnuplot_text(chart.title, format),
                     gnuplot_text(is_dot_plot ? chart.y_label : chart.x_label, format),
                     gnuplot_text(is_dot_plot ? "" : chart.y_label, format)) +
         fmt::format(
             "set lmargin at screen {}\nset rmargin at screen {}\nset bmargin at screen {}\nset tmargin at screen {}\n"
             "set key at screen {}, screen {} top left Left reverse vertical samplen 2\n",
             left / width, 1 - 24 / width, bottom / height, 1 - 44 / height, 70 / width, legend / height) +
         "set border 3 lc rgb '#555555'\nset tics nomirror out\nset errorbars 0.6\nset grid lt 1 lc rgb '#e4e4e4'\n" +
         (is_dot_plot ? "set grid noytics\nset ytics scale 0\n" : "");
}

std::string scale_commands(const Chart& chart, FigureFormat format, bool is_dot_plot) {
  Extent variable;
  Extent measure;
  for (const Series& series : chart.series) {
    for (const Point& point : series.points) {
      variable.add(point.x, chart.log_x);
      for (const double value : {point.low, point.y, point.high}) measure.add(value, chart.log_y);
    }
  }
  if (chart.reference) measure.add(*chart.reference, chart.log_y);
  std::string commands = axis_commands(is_dot_plot ? 'x' : 'y', measure, chart.log_y, true);
  if (chart.categories.empty()) return commands + axis_commands('x', variable, chart.log_x, false);
  Names ticks;
  for (const std::string& name : chart.categories)
    ticks.push_back(fmt::format("{} {}", gnuplot_text(name, format), ticks.size()));
  const double last = static_cast<double>(ticks.size()) - 0.5;
  return commands + (is_dot_plot
                         ? fmt::format("set yrange [{}:-0.5]\nset ytics ({})\n", last, join(ticks))
                         : fmt::format("set xrange [-0.5:{}]\nset xtics rotate by 30 right ({})\n", last, join(ticks)));
}

}  // namespace

std::string gnuplot_script(const Chart& chart, FigureFormat format) {
  const bool is_dot_plot = !chart.categories.empty() && !chart.is_sequence;
  std::string script = frame_commands(chart, format, is_dot_plot) + scale_commands(chart, format, is_dot_plot);
  const auto rule = [&](bool is_upright, double at) {
    script += fmt::format(fmt::runtime(is_upright ? "set arrow from first {0}, graph 0 to first {0}, graph 1"
                                                  : "set arrow from graph 0, first {0} to graph 1, first {0}"),
                          at);
    script += " nohead dt 2 lc rgb '#555555'\n";
  };
  if (chart.reference) rule(is_dot_plot, *chart.reference);
  for (std::size_t k = 1; is_dot_plot && k < chart.categories.size(); ++k) {
    script += fmt::format("set arrow from graph 0, first {0} to graph 1, first {0} nohead lc rgb '#cccccc'\n",
                          static_cast<double>(k) - 0.5);
  }
  for (const double step : chart.steps) {
    rule(true, step);
    script += fmt::format("set label 'step' at first {}, graph 0.96 offset 0.5,0\n", step);
  }

  Names plots;
  for (std::size_t k = 0; k < chart.series.size(); ++k) {
    const double dodge =
        is_dot_plot ? 0.7 * ((static_cast<double>(k) + 0.5) / static_cast<double>(chart.series.size()) - 0.5) : 0;
    script += fmt::format("$series{} << END\n", k);
    for (const Point& point : chart.series[k].points)
      script += fmt::format("{} {} {} {}\n", point.x + dodge, point.y, point.low, point.high);
    script += "END\n";
    plots.push_back(fmt::format("$series{} using {} lc rgb '{}' pt {} ps {} lw 1.5 title {}", k,
                                is_dot_plot ? "2:1:3:4 with xerrorbars" : "1:2:3:4 with yerrorlines",
                                series_colours[chart.series[k].colour % series_colours.size()],
                                series_markers[chart.series[k].marker % series_markers.size()],
                                format == FigureFormat::svg ? 0.8 : 0.5, gnuplot_text(chart.series[k].name, format)));
  }
  return script + "plot " + join(plots) + "\n";
}

std::string draw_chart(const Chart& chart, FigureFormat format) {
  // -d passes over the user's start-up files, so that a report looks the same everywhere.
  ProcessResult result = run_process({"gnuplot", "-d"}, gnuplot_script(chart, format));
  if (result.status == command_not_found)
    throw InputError("gnuplot is not installed (on Debian: apt-get install gnuplot-nox)");
  if (result.status != 0 || result.output.empty())
    throw InputError("gnuplot failed: " + std::string(trim(replace_all(result.errors, "\n", " "))).substr(0, 300));
  for (const auto& [raw, stand_in, entity] : markup) {
    if (format == FigureFormat::svg) result.output = replace_all(result.output, stand_in, entity);
  }
  return result.output;
}

}  // namespace ella::detail
