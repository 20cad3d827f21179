#include "ella/results/report/report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/text/output_file.hpp"
#include "ella/results/answer.hpp"
#include "ella/results/platform_answer.hpp"
#include "ella/results/platforms.hpp"

namespace ella::detail {
namespace {

constexpr std::string_view page_head = R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>ella report</title>
<style>
body { font: 15px/1.5 system-ui, sans-serif; color: #1a1a1a; background: white; max-width: 1280px; margin: 2em auto; padding: 0 1em; }
h2 { border-top: 1px solid #ccc; margin-top: 1.5em; padding-top: 0.8em; }
nav a { margin-right: 1em; color: #0072B2; display: inline-block; }
.figures { display: flex; flex-wrap: wrap; gap: 1.5em; }
figure { margin: 0; width: 600px; max-width: 100%; }
figure.wide { width: 1000px; }
svg { width: 100%; height: auto; }
.table { overflow-x: auto; margin: 1em 0; }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
th, td { padding: 2px 10px; text-align: left; border-bottom: 1px solid #e4e4e4; white-space: nowrap; }
summary { cursor: pointer; color: #555; font-size: 13px; }
.warning { border-left: 4px solid #D55E00; padding: 0.3em 1em; background: #fdf3ec; }
</style></head><body>
<h1>ella report</h1>
)";

// Each case as its most recently run commit has it.
Rows newest_rows(const Rows& rows) {
  Rows newest;
  for (const Rows& group : group_by_case(rows)) {
    const Row& last = *std::max_element(group.rbegin(), group.rend(),
                                        [](const Row& a, const Row& b) { return a.timestamp < b.timestamp; });
    std::copy_if(group.begin(), group.end(), std::back_inserter(newest),
                 [&](const Row& row) { return row.commit == last.commit; });
  }
  return newest;
}

bool is_ok(const Row& row) { return row.status == "ok"; }

std::string slug(const std::string& title) {
  std::string name;
  for (const char c : lower(title.substr(0, 80))) {
    const bool is_plain = (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9');
    if (is_plain || (!name.empty() && name.back() != '-')) name += is_plain ? c : '-';
  }
  return name.substr(0, name.find_last_not_of('-') + 1);
}

Table chart_numbers(const Chart& chart) {
  Table table{{"series", chart.x_label, chart.y_label, "lower " + chart.bars, "upper " + chart.bars}};
  const auto number = [](double value) {
    return value >= 1e3 ? fmt::format("{:.0f}", value) : fmt::format("{:.3g}", value);
  };
  for (const Series& series : chart.series) {
    for (const Point& point : series.points) {
      table.rows.push_back(
          {series.name,
           chart.categories.empty() ? number(point.x) : chart.categories[static_cast<std::size_t>(point.x)],
           number(point.y), number(point.low), number(point.high)});
    }
  }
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
  const bool is_wide = !chart.categories.empty() && !chart.is_sequence;
  return fmt::format(
      "<figure class=\"{}\" aria-label=\"{}\">{}<details{}><summary>Numbers: {}</summary>{}</details></figure>\n",
      is_wide ? "wide" : "narrow", escape_html(chart.title), svg, svg.empty() ? " open" : "", escape_html(chart.title),
      chart_numbers(chart).html());
}

Table runs_table(const Rows& rows) {
  Table table{{"suite", "back end", "threads", "host", "device", "compiler", "Kokkos", "flags", "binding", "commit",
               "begun", "rows"}};
  for (const Rows& run :
       group_rows(rows, [](const Row& row) { return row.suite + row.platform() + row.binding + row.commit; })) {
    const Row& row = run[0];
    table.rows.push_back({row.suite, row.backend, std::to_string(row.threads), row.host, row.device, row.compiler,
                          row.kokkos, row.flags, row.binding, row.commit, row.timestamp, std::to_string(run.size())});
  }
  return table;
}

}  // namespace

std::vector<Section> report_sections(const Rows& all_rows, const std::string& reference) {
  const Rows rows = with_platform_names(all_rows);
  const Rows verified = select_rows(newest_rows(rows), is_ok);
  std::vector<Section> sections;
  if (const Answer answer = find_answer(verified); !answer.is_empty())
    sections.push_back({"Does async win?", answer.key, {answer.table}, {}, answer.notes});
  if (const Rows failed = select_rows(rows, std::not_fn(is_ok)); !failed.empty()) {
    sections.push_back({"Runs that are not ok", "These are left out of every figure.", {summary_table(failed)}});
  }
  sections.push_back(platform_section(verified, reference));
  for (const auto make : {paper_section, family_section, schedule_section, bound_section, launch_section,
                          quality_section, recovery_section, churn_section, staleness_section}) {
    sections.push_back(make(select_rows(verified, std::not_fn(&Row::is_on_ranks))));
  }
  sections.push_back(rank_section(select_rows(verified, &Row::is_on_ranks)));
  sections.push_back(history_section(select_rows(rows, is_ok)));
  sections.push_back({"All cases", "Medians over the repetitions.", {summary_table(newest_rows(rows))}});
  sections.erase(std::remove_if(sections.begin(), sections.end(), std::mem_fn(&Section::is_empty)), sections.end());
  assign_styles(sections);
  return sections;
}

std::string answer_text(const Rows& rows, const std::string& reference) {
  const Rows newest = with_platform_names(newest_rows(rows));
  const std::string platforms = platform_answer_text(newest, reference);
  const Answer answer = find_answer(newest);
  if (answer.is_empty()) return summary_table(newest).text() + platforms;
  const Rows failed = select_rows(newest, std::not_fn(is_ok));
  return (failed.empty() ? "" : "Runs that are not ok:\n" + summary_table(failed).text() + "\n") + answer.text() +
         platforms;
}

std::string report_html(const Rows& rows, std::string& warning, const std::string& reference) {
  std::string links;
  std::string body;
  int figures = 0;
  for (const Section& section : report_sections(rows, reference)) {
    links += fmt::format("<a href=\"#{}\">{}</a>", slug(section.title), escape_html(section.title));
    body += fmt::format("<h2 id=\"{}\">{}</h2>\n<p>{}</p>\n", slug(section.title), escape_html(section.title),
                        escape_html(section.explanation));
    for (const Table& table : section.findings) body += table.html();
    for (const std::string& note : section.notes) body += "<p>" + escape_html(note) + "</p>\n";
    body += "<div class=\"figures\">\n";
    for (const Chart& chart : section.charts) body += figure_html(chart, ++figures, warning);
    body += "</div>\n";
  }
  const std::string notice = warning.empty() ? "" : "<p class=\"warning\">" + escape_html(warning) + "</p>\n";
  return fmt::format(
      "{}<nav>{}<a href=\"#runs\">Runs</a></nav>\n{}{}<h2 id=\"runs\">Runs</h2>\n<p>Unless a figure says otherwise, a "
      "point is a "
      "median "
      "over the repetitions, and its bar runs between the quartiles.</p>\n{}</body></html>\n",
      page_head, links, notice, body, runs_table(rows).html());
}

Names write_figures(const Rows& rows, const std::string& stem, FigureFormat format, const std::string& reference) {
  Names paths;
  std::map<std::string, int> uses;
  for (const Section& section : report_sections(rows, reference)) {
    for (const Chart& chart : section.charts) {
      const int use = ++uses[slug(chart.title)];
      paths.push_back(fmt::format("{}{}{}.{}", stem, slug(chart.title), use > 1 ? fmt::format("-{}", use) : "",
                                  format == FigureFormat::svg ? "svg" : "pdf"));
      write_file(paths.back(), draw_chart(chart, format));
    }
  }
  return paths;
}

}  // namespace ella::detail
