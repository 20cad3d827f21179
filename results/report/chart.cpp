#include "ella/results/report/chart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/process.hpp"
#include "ella/results/report/axes.hpp"
#include "ella/results/table.hpp"

namespace ella::detail {
namespace {

// Okabe and Ito's colours without their yellow, and then five of Paul Tol's.
constexpr std::array<const char*, series_colour_count> series_colours = {"#0072B2", "#D55E00", "#009E73", "#CC79A7",
                                                                         "#E69F00", "#000000", "#56B4E9", "#882255",
                                                                         "#999933", "#332288", "#888888", "#44AA99"};
constexpr std::array<int, series_marker_count> series_markers = {7, 5, 9, 13, 11, 6, 4, 8, 12};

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

std::string legend_of(const Series& series) {
  return series.remark.empty() ? series.name : series.name + ": " + series.remark;
}

// In pixels. The margins are set here, since gnuplot guesses the width of text badly.
struct Layout {
  explicit Layout(const Chart& chart)
      : is_dot_plot(!chart.categories.empty()), across(variable_axis(chart)), up(measure_axis(chart)) {
    const auto series = static_cast<double>(chart.series.size());
    const auto length = [](const std::string& text) {
      return static_cast<double>(std::min(text.size(), longest_chart_text));
    };
    for (const std::string& name : chart.categories) left = std::max(left, 24 + letter_width * length(name));
    width = std::max(
        {width, left + 330, 20 + letter_width * length(chart.title), 20 + letter_width * length(chart.subtitle)});
    for (const Series& each : chart.series) width = std::max(width, 70 + letter_width * length(legend_of(each)));
    legend = 18 * series + 8;
    bottom = legend + 66;
    top = chart.subtitle.empty() ? 40 : 56;
    height =
        top + bottom + (is_dot_plot ? static_cast<double>(chart.categories.size()) * std::max(24.0, 7 * series) : 270);
    if (is_dot_plot) std::swap(across, up);
  }

  static constexpr double letter_width = 7.2;
  static constexpr double right = 36;
  bool is_dot_plot;
  Axis across, up;
  double width = 620, left = 76, height, top, bottom, legend;
};

// Within a category, each series has a line of its own.
double dodged_x(const Chart& chart, std::size_t series, const Point& point) {
  const double share = (static_cast<double>(series) + 0.5) / static_cast<double>(chart.series.size());
  return point.x + (chart.categories.empty() ? 0 : 0.7 * (share - 0.5));
}

std::string axis_commands(char name, const Axis& axis, FigureFormat format) {
  Names ticks;
  for (const Mark& tick : axis.ticks) ticks.push_back(fmt::format("{} {}", gnuplot_text(tick.label, format), tick.x));
  return (axis.is_log ? fmt::format("set logscale {0}\nunset m{0}tics\n", name) : "") +
         fmt::format("set {}range [{}:{}]\n", name, axis.first, axis.last) +
         (ticks.empty() ? fmt::format("set format {} '%.10g'\n", name)
                        : fmt::format("set {}tics ({})\n", name, join(ticks)));
}

std::string frame_commands(const Chart& chart, const Layout& layout, FigureFormat format) {
  const double width = layout.width;
  const double height = layout.height;
  const auto text = [&](const std::string& words) { return gnuplot_text(words, format); };
  const std::string terminal =
      format == FigureFormat::svg
          ? fmt::format("svg size {:.0f},{:.0f} dynamic noenhanced font 'sans-serif,12' background 'white'", width,
                        height)
          : fmt::format("pdfcairo size {:.2f}in,{:.2f}in noenhanced font 'sans,11'", width / 110, height / 110);
  return fmt::format("set encoding utf8\nset terminal {}\nset xlabel {}\nset ylabel {}\n", terminal,
                     text(layout.is_dot_plot ? chart.y_label : chart.x_label),
                     text(layout.is_dot_plot ? "" : chart.y_label)) +
         fmt::format("set label {} at screen 0.5, screen {} center\n", text(chart.title), 1 - 18 / height) +
         fmt::format("set label {} at screen 0.5, screen {} center tc rgb '#555555'\n", text(chart.subtitle),
                     1 - 35 / height) +
         fmt::format(
             "set lmargin at screen {}\nset rmargin at screen {}\nset bmargin at screen {}\nset tmargin at screen {}\n"
             "set key at screen {}, screen {} top left Left reverse vertical samplen 2\n",
             layout.left / width, 1 - Layout::right / width, layout.bottom / height, 1 - layout.top / height,
             10 / width, layout.legend / height) +
         "set border 3 lc rgb '#555555'\nset tics nomirror out\nset errorbars 0.6\nset grid lt 1 lc rgb '#e4e4e4'\n" +
         (layout.is_dot_plot ? "set grid noytics\nset ytics scale 0\n" : "") +
         axis_commands('x', layout.across, format) + axis_commands('y', layout.up, format);
}

std::string rule_commands(const Chart& chart, const Layout& layout, FigureFormat format) {
  std::string commands;
  const auto rule = [&](bool is_upright, double at, const char* style) {
    commands += is_upright
                    ? fmt::format("set arrow from first {0}, graph 0 to first {0}, graph 1 nohead {1}\n", at, style)
                    : fmt::format("set arrow from graph 0, first {0} to graph 1, first {0} nohead {1}\n", at, style);
  };
  const char* dashed = "dt 2 lc rgb '#555555'";
  if (chart.reference) rule(layout.is_dot_plot, *chart.reference, dashed);
  for (std::size_t k = 1; k < chart.categories.size(); ++k)
    rule(false, static_cast<double>(k) - 0.5, "lc rgb '#cccccc'");
  for (std::size_t k = 0; k < chart.marks.size(); ++k) {
    const Mark& mark = chart.marks[k];
    const bool is_on_the_left = layout.across.share_at(mark.x) > 0.7;
    rule(true, mark.x, dashed);
    commands +=
        fmt::format("set label {} at first {}, graph {} {} front\n", gnuplot_text(mark.label, format), mark.x,
                    0.97 - 0.06 * static_cast<double>(k), is_on_the_left ? "right offset -0.5,0" : "left offset 0.5,0");
  }
  return commands;
}

std::string plot_style(const Series& series, bool is_dot_plot, FigureFormat format) {
  const char* colour = series_colours[series.colour % series_colours.size()];
  if (series.is_bound) return fmt::format("1:2 with lines dt 2 lw 1.5 lc rgb '{}'", colour);
  const bool has_bars = std::any_of(series.points.begin(), series.points.end(),
                                    [](const Point& point) { return point.low < point.high; });
  const char* shape = is_dot_plot ? "2:1:3:4 with xerrorbars"
                      : has_bars  ? "1:2:3:4 with yerrorlines"
                                  : "1:2 with linespoints";
  const bool is_crowded = series.points.size() > 60;
  return fmt::format("{} lc rgb '{}' pt {} ps {} lw {}", shape, colour,
                     series_markers[series.marker % series_markers.size()],
                     (format == FigureFormat::svg ? 0.8 : 0.5) / (is_crowded ? 3 : 1), is_crowded ? 0.7 : 1.5);
}

// gnuplot's own tooltips need a script. These are unseen discs, each with a title.
std::string tooltips(const Chart& chart) {
  const Layout layout(chart);
  std::string discs = "<g fill=\"transparent\" stroke=\"none\">\n";
  for (std::size_t k = 0; k < chart.series.size(); ++k) {
    for (const Point& point : chart.series[k].points) {
      const double x = dodged_x(chart, k, point);
      const double across = layout.across.share_at(layout.is_dot_plot ? point.y : x);
      const double up = layout.up.share_at(layout.is_dot_plot ? x : point.y);
      if (!std::isfinite(across + up)) continue;
      const std::string text = fmt::format("{}: {} at {}{}", chart.series[k].name, format_number(point.y),
                                           chart.describe_x(point), point.note.empty() ? "" : "; " + point.note);
      discs += fmt::format("<circle cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"5\"><title>{}</title></circle>\n",
                           layout.left + across * (layout.width - layout.left - Layout::right),
                           layout.height - layout.bottom - up * (layout.height - layout.bottom - layout.top),
                           escape_html(text));
    }
  }
  return discs + "</g>\n";
}

// gnuplot titles the picture with its own name, and that would show wherever the pointer is.
std::string finish_svg(std::string svg, const Chart& chart) {
  for (const auto& [raw, stand_in, entity] : markup) svg = replace_all(svg, stand_in, entity);
  svg = replace_all(svg, "<title>Gnuplot</title>", "");
  return svg.insert(std::min(svg.rfind("</svg>"), svg.size()), tooltips(chart));
}

}  // namespace

std::string format_number(double value) {
  return std::abs(value) >= 999.5 ? fmt::format("{:.0f}", value) : fmt::format("{:.3g}", value);
}

std::string Chart::describe_x(const Point& point) const {
  if (!categories.empty()) return categories[static_cast<std::size_t>(point.x)];
  return point.x_text.empty() ? format_number(point.x) : point.x_text;
}

double width_of(const Chart& chart) { return Layout(chart).width; }

std::string gnuplot_script(const Chart& chart, FigureFormat format) {
  const Layout layout(chart);
  std::string script = frame_commands(chart, layout, format) + rule_commands(chart, layout, format);
  Names plots;
  for (std::size_t k = 0; k < chart.series.size(); ++k) {
    const Series& series = chart.series[k];
    script += fmt::format("$series{} << END\n", k);
    for (const Point& point : series.points)
      script += fmt::format("{} {} {} {}\n", dodged_x(chart, k, point), point.y, point.low, point.high);
    script += "END\n";
    plots.push_back(fmt::format("$series{} using {} title {}", k, plot_style(series, layout.is_dot_plot, format),
                                gnuplot_text(legend_of(series), format)));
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
  return format == FigureFormat::svg ? finish_svg(result.output, chart) : result.output;
}

}  // namespace ella::detail
