#include "ella/inputs/formats/changes/first_change.hpp"

#include "ella/inputs/formats/rows/columns.hpp"
#include "ella/inputs/formats/rows/layout.hpp"
#include "ella/inputs/formats/rows/operations.hpp"

namespace ella::detail {
namespace {

std::size_t count_moments(const SampledRow& row) {
  return static_cast<std::size_t>(std::count_if(row.cells.begin(), row.cells.end(), parse_grouped_moment));
}

// pandas calls unnamed columns 0, 1 and so on, and leaves its index without a name.
bool is_numbered_header(const RowSample& sample) {
  try {
    return sample.rows[0].size() >= 3 && find_header(sample, {0, 1}).rows == 1 && count_moments(sample.rows[0]) >= 3 &&
           !starts_with(sample.rows[0].text, "+");
  } catch (const InputError&) {
    return false;
  }
}

bool names_columns(const SampledRow& row) {
  const Names names = plain_names(row.cells);
  const auto is_usual = [](const std::string& name) { return names_times(name) || names_operations(name); };
  return count_moments(row) == 0 && (find_named_ends(row.cells) || std::any_of(names.begin(), names.end(), is_usual));
}

// Its ends are numbers, or come again as ends.
bool is_edge_like(const RowSample& sample, std::size_t k, Ends ends) {
  const SampledRows& rows = sample.rows;
  const SampledRow& row = rows[k];
  if (row.size() <= std::max(ends[0], ends[1]) || names_columns(row) || row[0].empty()) return false;
  if (parse_real(row[ends[0]]) && parse_real(row[ends[1]])) return !(k == 0 && is_numbered_header(sample));
  return std::any_of(rows.begin() + static_cast<std::ptrdiff_t>(k + 1), rows.end(), [&](const SampledRow& later) {
    const auto comes_again = [&](std::size_t end) { return row[end] == later[ends[0]] || row[end] == later[ends[1]]; };
    return later.size() > std::max(ends[0], ends[1]) && later.cells != row.cells &&
           (comes_again(ends[0]) || comes_again(ends[1]));
  });
}

bool looks_like_a_change(const SampledRow& row) {
  if (row.size() > 0 && is_among(row[0], {"+", "-"})) return true;
  if (row.size() < 2 || names_columns(row)) return false;
  const auto is_operation = [](const std::string& cell) { return operation_in(cell).spelling <= Spelling::letter; };
  return count_moments(row) > 1 || parse_grouped_moment(row.cells.back()) || is_calendar_time(row[0]) ||
         std::any_of(row.cells.begin(), row.cells.end(), is_operation);
}

}  // namespace

std::size_t first_timed_row(const RowSample& sample, std::size_t time, Ends ends) {
  const SampledRows& rows = sample.rows;
  const auto has_time = [&](const SampledRow& row) {
    return row.size() > std::max({time, ends[0], ends[1]}) && (parse_grouped_moment(row[time]) || is_clock(row[time]));
  };
  std::size_t first = is_numbered_header(sample) ? 1 : 0;
  for (std::size_t k = 0; k < std::min(rows.size(), most_title_rows) && count_moments(rows[k]) < 2; ++k) {
    if (names_columns(rows[k])) first = k + 1;
  }
  const bool has_numbers = column_holds(rows, ends[0], parse_real) && column_holds(rows, ends[1], parse_real);
  const auto is_title = [&](std::size_t k) {
    return has_numbers && sample.dialect.separator == ' ' && !is_edge_like(sample, k, ends) &&
           !is_calendar_time(rows[k][time]) && !parse_real(rows[k][ends[0]]);
  };
  while (first < rows.size() && (!has_time(rows[first]) || is_title(first))) ++first;
  return first;
}

std::size_t with_malformed_rows(const RowSample& sample, std::size_t first, Ends ends) {
  const SampledRows& rows = sample.rows;
  std::size_t earliest = first;
  for (std::size_t k = first; k-- > 0 && !names_columns(rows[k]);) {
    const bool has_sign = rows[k].size() > 0 && is_among(rows[k][0], {"+", "-"});
    if (has_sign || k >= most_title_rows || is_edge_like(sample, k, ends)) earliest = k;
  }
  return earliest;
}

bool has_only_comments(std::string_view head, const ReadOptions& options) {
  const Dialect cautious = Dialect::cautious(options.comment_marks);
  while (!head.empty()) {
    if (!cautious.is_comment(cut_line(head))) return false;
  }
  return true;
}

bool has_a_change(const std::string& head, const ReadOptions& options) {
  ByteSource source("", head);
  LineReader lines(source);
  Declarations declared;
  const SampledRows rows = sample_after_comments(lines, options, declared).rows;
  if (rows.empty() || rows.size() > most_title_rows || options.header == false) return !rows.empty();
  if (std::any_of(rows.begin() + (options.header ? 1 : 0), rows.end(), looks_like_a_change)) return true;
  // Words alone: a pair, or a row as wide as the one before.
  const SampledRow& last = rows.back();
  if (last.size() < 2 || names_columns(last)) return false;
  return (last.size() == 2 && (!options.header || rows.size() > 1)) ||
         (rows.size() > 1 && rows[rows.size() - 2].size() == last.size());
}

}  // namespace ella::detail
