#include "ella/inputs/formats/rows/marked_lists.hpp"

#include "ella/inputs/base/memory.hpp"
#include "ella/inputs/formats/rows/columns.hpp"
#include "ella/inputs/formats/rows/header.hpp"

namespace ella::detail {
namespace {

std::string_view before_mark(const SampledRow& row, char mark) {
  return trim(std::string_view(row.text).substr(0, row.text.find(mark)));
}

bool has_mark(const SampledRow& row, char mark) {
  const std::string_view node = before_mark(row, mark);
  return row.text.find(mark) != std::string::npos && !node.empty() &&
         node.find_first_of("\t,;\"") == std::string_view::npos;
}

// A line of text without the mark, text above numbers, or the names of the two parts.
bool is_title_or_header(const SampledRows& rows, std::size_t k, char mark) {
  if (k + 2 >= rows.size() || parse_unsigned(before_mark(rows[k], mark))) return false;
  const auto has_number = [&](const SampledRow& row) { return parse_unsigned(before_mark(row, mark)).has_value(); };
  if (!has_mark(rows[k], mark)) return rows[k].text.find(' ') != std::string::npos || has_number(rows.back());
  const std::string list = plain_names({rows[k].text.substr(rows[k].text.find(mark))})[0];
  return std::all_of(rows.begin() + static_cast<std::ptrdiff_t>(k + 1), rows.end(), has_number) ||
         starts_with(trim(list), "neighbo") || starts_with(trim(list), "adjacen");
}

std::optional<MarkedLists> find_lists_after(char mark, const RowSample& sample) {
  MarkedLists form{mark};
  while (form.leading_rows < most_title_rows && is_title_or_header(sample.rows, form.leading_rows, mark))
    ++form.leading_rows;
  const SampledRows rows(sample.rows.begin() + static_cast<std::ptrdiff_t>(form.leading_rows), sample.rows.end());
  if (rows.size() < 2 || !holds_for_most(rows, [&](const SampledRow& row) { return has_mark(row, mark); }))
    return std::nullopt;
  form.has_spaced_names = std::any_of(rows.begin(), rows.end(), [&](const SampledRow& row) {
    return before_mark(row, mark).find(' ') != std::string_view::npos;
  });
  LabelSet owners, listed;
  std::set<std::size_t> lengths;
  bool is_set_off = mark == ':';
  for (const SampledRow& row : rows) {
    Names cells;
    const std::size_t at = row.text.find(mark);
    if ((at != std::string::npos && !has_mark(row, mark)) || !form.split(row.text, cells)) return std::nullopt;
    const std::string after = at == std::string::npos ? "" : row.text.substr(at + 1);
    is_set_off = is_set_off && (after.empty() || std::string_view(" \t[").find(after[0]) != std::string_view::npos);
    if (mark == '\t' ? trim(after).find(mark) != std::string::npos
                     : !is_set_off && after.find(mark) != std::string::npos)
      return std::nullopt;
    owners.insert(cells[0]), listed.insert(cells.begin() + 1, cells.end()), lengths.insert(cells.size());
  }
  const auto is_number = [](const std::string& label) { return parse_unsigned(label).has_value(); };
  const bool has_numbers = std::all_of(owners.begin(), owners.end(), is_number);
  // Lines of `key: value` have the same form, but their values are no keys.
  if (is_set_off && !form.has_spaced_names)
    return overlap(owners, listed) > 0 || has_numbers ? std::optional(form) : std::nullopt;
  // The rest could be edges, whose labels have colons, blanks or commas in them.
  lengths.erase(1);
  if (holds_for_all(rows,
                    [](const SampledRow& row) { return row.size() > 0 && row[0].size() >= 5 && is_clock(row[0]); }))
    return std::nullopt;
  const bool are_known = overlap(owners, listed) >= (mark == ':' ? 0.5 : 0.95) ||
                         (has_numbers && std::all_of(listed.begin(), listed.end(), is_number));
  return owners.size() == rows.size() && are_known && (mark == ':' || (lengths.size() > 1 && !form.has_spaced_names))
             ? std::optional(form)
             : std::nullopt;
}

}  // namespace

bool MarkedLists::split(std::string_view line, Names& cells) const {
  line = trim(line);
  const std::size_t at = std::min(line.find(mark), line.size());
  if (at == line.size() && line.find_first_of(has_spaced_names ? "\t,;" : " \t,;") != std::string_view::npos)
    return false;
  std::string_view list = trim(line.substr(std::min(at + 1, line.size())));
  if (starts_with(list, "[") && list.rfind(']') != std::string_view::npos) list = list.substr(1, list.rfind(']') - 1);
  require_memory("a row this long", 20 * static_cast<double>(list.size()));
  if (has_spaced_names) {
    split_fields(list, list.find('\t') != std::string_view::npos ? '\t' : ',', cells, SIZE_MAX);
    cells.erase(std::remove(cells.begin(), cells.end(), ""), cells.end());
  } else {
    split_outside_brackets(list, cells, SIZE_MAX);
  }
  cells.emplace(cells.begin(), trim(line.substr(0, at)));
  return true;
}

std::optional<MarkedLists> find_marked_lists(const RowSample& sample) {
  if (sample.dialect.has_attributes) return std::nullopt;
  const std::optional<MarkedLists> after_colons = find_lists_after(':', sample);
  return after_colons ? after_colons : find_lists_after('\t', sample);
}

}  // namespace ella::detail
