// A report's sections as one page, or as files of figures.
#include <fmt/format.h>

#include <map>

#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/text/output_file.hpp"
#include "ella/results/phrases.hpp"
#include "ella/results/report/report.hpp"

namespace ella::detail {
namespace {

constexpr std::string_view page_head = R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>ella report</title>
<style>
body { font: 15px/1.5 system-ui, sans-serif; color: #1a1a1a; background: white; max-width: 1250px; margin: 2em auto; padding: 0 1em; overflow-wrap: break-word; }
h2 { border-top: 1px solid #ccc; margin-top: 1.5em; padding-top: 0.8em; }
nav a { margin-right: 1em; color: #0072B2; display: inline-block; }
.figures { display: flex; flex-wrap: wrap; gap: 24px 8px; }
figure { margin: 0; max-width: 100%; }
svg { width: 100%; height: auto; }
.finding { font-size: 17px; font-weight: 600; }
.aside { color: #555; }
table { border-collapse: collapse; margin: 1em 0; font-size: 13px; font-variant-numeric: tabular-nums; }
th, td { padding: 2px 6px; text-align: left; vertical-align: top; border-bottom: 1px solid #e4e4e4; white-space: nowrap; }
.w, figure td, figure th { white-space: normal; overflow-wrap: anywhere; }
circle:hover { stroke: #000; }
summary { cursor: pointer; color: #555; font-size: 13px; }
.warning { border-left: 4px solid #D55E00; padding: 0.3em 1em; background: #fdf3ec; }
</style></head><body>
<h1>ella report</h1>
)";

std::string slug(const std::string& title) {
  std::string name;
  for (const char c : lower(title.substr(0, 120))) {
    const bool is_plain = (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9');
    if (is_plain || (!name.empty() && name.back() != '-')) name += is_plain ? c : '-';
  }
  return name.substr(0, name.find_last_not_of('-') + 1);
}

std::string paragraph_html(const std::string& text, const char* kind = nullptr) {
  if (text.empty()) return "";
  return fmt::format("<p{}>{}</p>\n", kind == nullptr ? "" : fmt::format(" class=\"{}\"", kind), escape_html(text));
}

// A long one is folded, so that the next section stays in sight.
std::string table_html(const Table& table, std::size_t most_unfolded_rows = 20) {
  if (table.rows.empty()) return "";
  if (table.rows.size() <= most_unfolded_rows) return paragraph_html(table.caption) + table.html();
  return fmt::format("<details><summary>A table of {}. {}</summary>{}</details>\n", counted(table.rows.size(), "row"),
                     escape_html(table.caption), table.html());
}

Table chart_numbers(const Chart& chart) {
  Table table{{"series", chart.x_label, chart.y_label, "bar", "note"}};
  for (const Series& series : chart.series) {
    for (const Point& point : series.points) {
      table.rows.push_back({series.name, chart.describe_x(point), format_number(point.y),
                            point.low < point.high ? format_number(point.low) + " to " + format_number(point.high) : "",
                            point.note});
    }
  }
  table.drop_if_empty(4);
  table.drop_if_empty(3);
  return table;
}

std::string figure_html(const Chart& chart, int number, std::string& warning) {
  std::string svg;
  try {
    svg = draw_chart(chart, FigureFormat::svg);
    svg.erase(0, svg.find("<svg"));
    // Ids must be unique in the page.
    svg = replace_all(replace_all(svg, "id='", fmt::format("id='f{}-", number)), "id=\"",
                      fmt::format("id=\"f{}-", number));
    svg = replace_all(svg, "xlink:href='#", fmt::format("xlink:href='#f{}-", number));
  } catch (const InputError& error) {
    warning = std::string("figures are missing, and their tables stand in for them: ") + error.what();
  }
  const std::string title = escape_html(chart.full_title());
  return fmt::format(
      "<figure style=\"width: {:.0f}px\" "
      "aria-label=\"{}\">{}<details{}><summary>Numbers{}</summary>{}</details></figure>\n",
      width_of(chart), title, svg, svg.empty() ? " open" : "", svg.empty() ? ": " + title : "",
      chart_numbers(chart).html());
}

}  // namespace

std::string report_html(const std::vector<Section>& sections, std::string& warning) {
  std::string links;
  std::string body;
  int figures = 0;
  for (const Section& section : sections) {
    links += fmt::format("<a href=\"#{}\">{}</a>", slug(section.title), escape_html(section.title));
    body += fmt::format("<h2 id=\"{}\">{}</h2>\n", slug(section.title), escape_html(section.title));
    body += paragraph_html(section.finding, "finding") + paragraph_html(section.explanation, "aside");
    // A short first table is a key to the figures.
    auto table = section.tables.begin();
    if (table != section.tables.end() && (section.charts.empty() || table->rows.size() <= 20))
      body += table_html(*table++, 100);
    body += "<div class=\"figures\">\n";
    for (const Chart& chart : section.charts) body += figure_html(chart, ++figures, warning);
    body += "</div>\n";
    for (; table != section.tables.end(); ++table) body += table_html(*table);
    for (const std::string& note : section.notes) body += paragraph_html(note);
    Table lone_points = section.lone_points;
    lone_points.drop_if_empty(lone_points.header.size() - 1);
    body += table_html(lone_points, section.charts.empty() ? 100 : 0) + paragraph_html(section.left_out, "aside");
  }
  return fmt::format("{}<nav>{}</nav>\n{}{}</body></html>\n", page_head, links, paragraph_html(warning, "warning"),
                     body);
}

Names write_figures(const std::vector<Section>& sections, const std::string& stem, FigureFormat format) {
  Names paths;
  std::map<std::string, int> uses;
  for (const Section& section : sections) {
    for (const Chart& chart : section.charts) {
      const std::string name = slug(chart.full_title());
      const int use = ++uses[name];
      paths.push_back(fmt::format("{}{}{}.{}", stem, name, use > 1 ? fmt::format("-{}", use) : "",
                                  format == FigureFormat::svg ? "svg" : "pdf"));
      write_file(paths.back(), draw_chart(chart, format));
    }
  }
  return paths;
}

}  // namespace ella::detail
