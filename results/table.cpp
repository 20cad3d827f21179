#include "ella/results/table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ella/inputs/base/text/fields.hpp"
#include "ella/results/platforms.hpp"
#include "ella/results/seeds.hpp"
#include "ella/results/statistics.hpp"

namespace ella::detail {
namespace {

std::string markdown_line(const Names& cells) {
  std::string line = "|";
  for (const std::string& cell : cells) line += ' ' + escape_markdown(cell) + " |";
  return line + '\n';
}

// A long cell has the class `w`, and may break anywhere, so that no table is wider than the page.
std::string html_row(const Names& cells, const char* tag) {
  const std::size_t longest_unbroken = 130 / cells.size();
  std::string row = "<tr>";
  for (const std::string& cell : cells) {
    const bool is_long = cell.size() > std::min<std::size_t>(longest_unbroken, 18);
    row += fmt::format("<{0}{1}>{2}</{0}>", tag, is_long ? " class=w" : "", escape_html(cell));
  }
  return row + "</tr>\n";
}

}  // namespace

bool Table::drop_if_empty(std::size_t column) {
  if (std::any_of(rows.begin(), rows.end(), [&](const Names& row) { return !row[column].empty(); })) return false;
  header.erase(header.begin() + static_cast<std::ptrdiff_t>(column));
  for (Names& row : rows) row.erase(row.begin() + static_cast<std::ptrdiff_t>(column));
  return true;
}

std::string Table::text() const {
  std::vector<Names> lines = rows;
  lines.insert(lines.begin(), header);
  std::vector<std::size_t> widths(header.size());
  for (const Names& line : lines) {
    for (std::size_t k = 0; k < line.size(); ++k) widths[k] = std::max(widths[k], line[k].size());
  }
  std::string result = caption.empty() ? "" : printable(caption) + '\n';
  for (const Names& line : lines) {
    std::string padded;
    for (std::size_t k = 0; k < line.size(); ++k)
      padded += printable(line[k]) + std::string(widths[k] - line[k].size() + 2, ' ');
    result += padded.substr(0, padded.find_last_not_of(' ') + 1) + '\n';
  }
  return result;
}

std::string Table::markdown() const {
  std::string result = markdown_line(header) + markdown_line(Names(header.size(), "---"));
  for (const Names& row : rows) result += markdown_line(row);
  return result;
}

std::string Table::csv() const {
  std::string result = csv_line(header);
  for (const Names& row : rows) result += csv_line(row);
  return result;
}

std::string Table::html() const {
  std::string result = "<table>\n" + html_row(header, "th");
  for (const Names& row : rows) result += html_row(row, "td");
  return result + "</table>\n";
}

std::string printable(std::string text) {
  std::replace_if(
      text.begin(), text.end(), [](unsigned char c) { return c < ' ' || c == 0x7f; }, ' ');
  return text;
}

std::string escape_html(const std::string& text) {
  std::string escaped = replace_all(printable(text), "&", "&amp;");
  escaped = replace_all(replace_all(escaped, "<", "&lt;"), ">", "&gt;");
  return replace_all(replace_all(escaped, "\"", "&quot;"), "'", "&#39;");
}

std::string escape_markdown(const std::string& text) {
  std::string escaped;
  for (const char c : printable(text)) {
    if (std::string_view("\\|`*[]!").find(c) != std::string_view::npos) escaped += '\\';
    escaped += c == '<' || c == '>' || c == '&' ? escape_html({c}) : std::string{c};
  }
  return escaped;
}

std::string format_ratio(double ratio) {
  return fmt::format("{:.{}f}", ratio, ratio >= 9.95 ? 0 : ratio >= 0.995 ? 1 : ratio >= 0.0995 ? 2 : 3);
}

std::string format_seconds(double seconds) {
  if (seconds >= 999.5) return fmt::format("{:.0f} s", seconds);
  if (seconds >= 0.9995) return fmt::format("{:.3g} s", seconds);
  return seconds >= 0.9995e-3 ? fmt::format("{:.3g} ms", seconds * 1e3) : fmt::format("{:.3g} us", seconds * 1e6);
}

Table summary_table(const Rows& rows, Seeds seeds) {
  // A setting gets a column only where it tells cases apart.
  const std::vector<std::pair<std::string, std::function<std::string(const Row&)>>> settings = {
      {"order", &Row::order},
      {"shape", &Row::shape},
      {"start", &Row::start},
      {"ids", &Row::ids},
      {"services", &Row::services},
      {"parameters", &Row::parameters},
      {"seed", [&](const Row& row) { return seeds == Seeds::pooled ? "" : std::to_string(row.seed); }},
      {"delay", [](const Row& row) { return std::to_string(row.delay); }},
      {"ranks", [](const Row& row) { return row.is_on_ranks() ? std::to_string(row.ranks) : "-"; }},
      {"partition", &Row::partition},
      {"superstep", [](const Row& row) { return row.superstep != 0 ? std::to_string(row.superstep) : "-"; }},
      {"check_every", [](const Row& row) { return std::to_string(row.check_every); }},
      {"simulated", &Row::links},
      {"platform", &Row::platform_name}};
  const Rows named = with_platform_names(rows);
  std::vector<Rows> cases =
      seeds == Seeds::pooled ? group_rows(without_seeds_in_names(named), pooled_case) : group_by_case(named);
  sort_groups(cases, [](const Row& row) {
    return join({row.family,
                 std::to_string(row.nodes),
                 std::to_string(row.edges),
                 row.graph,
                 row.problem,
                 row.algorithm,
                 row.kernel,
                 row.schedule,
                 row.order,
                 row.shape,
                 row.ids,
                 row.setting(),
                 row.start,
                 std::to_string(row.delay),
                 row.partition,
                 row.links(),
                 std::to_string(row.ranks),
                 std::to_string(row.superstep),
                 std::to_string(row.check_every),
                 row.name_without_threads,
                 std::to_string(row.threads),
                 std::to_string(row.seed)},
                " ");
  });
  Table table{{"graph", "algorithm", "schedule", "kernel"}};
  for (const Rows& group : cases)
    table.rows.push_back({group[0].graph, group[0].algorithm, group[0].schedule, group[0].kernel});
  for (const auto& setting : settings) {
    const auto differs = [&](const Rows& group) { return setting.second(group[0]) != setting.second(cases[0][0]); };
    const bool must_show =
        setting.first == "simulated" && std::any_of(rows.begin(), rows.end(), std::mem_fn(&Row::is_simulated));
    if (!must_show && std::none_of(cases.begin(), cases.end(), differs)) continue;
    table.header.push_back(setting.first);
    for (std::size_t k = 0; k < cases.size(); ++k) table.rows[k].push_back(setting.second(cases[k][0]));
  }
  table.header.insert(table.header.end(), {"median", "seeds", "moves", "rounds", "size", "status"});
  const std::size_t seeds_column = table.header.size() - 5;
  const bool has_wide = std::any_of(rows.begin(), rows.end(), std::mem_fn(&Row::is_wide));
  if (has_wide) table.header.insert(table.header.end(), {"launches", "fences"});
  for (std::size_t k = 0; k < cases.size(); ++k) {
    const auto count = [&](std::uint64_t Row::*column) {
      return fmt::format("{:.0f}", pool_seeds(cases[k], column).middle);
    };
    const PooledValue time = pool_seeds(cases[k], &Row::seconds);
    const std::string spread =
        time.seeds > 1 ? fmt::format("{}: {} to {}", time.seeds, format_seconds(time.low), format_seconds(time.high))
                       : "";
    table.rows[k].insert(table.rows[k].end(),
                         {format_seconds(time.middle), spread, count(&Row::moves), count(&Row::rounds),
                          count(&Row::solution_size), worst_status(cases[k])});
    if (has_wide) table.rows[k].insert(table.rows[k].end(), {count(&Row::launches), count(&Row::fences)});
  }
  table.drop_if_empty(seeds_column);
  return table;
}

}  // namespace ella::detail
