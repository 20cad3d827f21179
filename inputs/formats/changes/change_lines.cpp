#include "ella/inputs/formats/changes/change_lines.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "ella/inputs/base/text/fields.hpp"
#include "ella/inputs/base/text/line_reader.hpp"

namespace ella::detail {
namespace {

constexpr const char* both_forms = "expected '+ u v', '- u v', or an edge list with a column of times";

bool has_no_change(std::string_view line) {
  line = trim(line);
  return is_blank(line) || line[0] == '#' || line[0] == '%' || starts_with(line, "sep=");
}

// '+', '-', or 0. A spreadsheet may have put an apostrophe before it.
char sign_of(std::string_view line) {
  std::string_view word = trim(cut_word(line));
  if (starts_with(word, "'")) word.remove_prefix(1);
  return word == "+" || word == "-" ? word[0] : '\0';
}

// Just "+ 12 34", as most lines are. This is several times faster than splitting them.
bool read_plain(std::string_view line, ChangeLine& change) {
  if (line.size() < 2 || (line[0] != '+' && line[0] != '-') || line[1] != ' ') return false;
  const auto is_number = [](std::string_view word) {
    return !word.empty() && std::all_of(word.begin(), word.end(), [](char c) { return c >= '0' && c <= '9'; });
  };
  const std::size_t gap = line.rfind(' ');
  if (gap < 2 || !is_number(line.substr(2, gap - 2)) || !is_number(line.substr(gap + 1))) return false;
  change = {std::string(line.substr(2, gap - 2)), std::string(line.substr(gap + 1)), line[0] == '+'};
  return true;
}

char separator_of(std::string_view line) {
  for (const char separator : {'\t', ';', ','}) {
    if (Names cells; split_fields(line, separator, cells) && cells.size() >= 3) return separator;
  }
  return ' ';
}

bool next_has_sign(std::string_view text) {
  while (!text.empty()) {
    if (const std::string_view line = cut_line(text); !has_no_change(line)) return sign_of(line) != 0;
  }
  return false;
}

std::optional<std::size_t> find_any(const Names& cells, const Names& wanted) {
  for (const std::string& name : wanted) {
    for (std::size_t k = 0; k < cells.size(); ++k) {
      if (keyword(cells[k]) == name) return k;
    }
  }
  return std::nullopt;
}

}  // namespace

bool ChangeLines::next(ChangeLine& change) {
  for (std::string_view line; lines_.next(line);) {
    if (form_ == Form::signs && read_plain(line, change)) return true;
    if (has_no_change(line) || (form_ == Form::unknown && !find_form(line))) continue;
    if (form_ == Form::signs) read_signed(line, change);
    if (form_ == Form::signs_in_columns) read_signed_columns(line, change);
    if (form_ == Form::timed) read_timed(line, change);
    return true;
  }
  return false;
}

bool ChangeLines::find_form(std::string_view line) {
  split(line, separator_ = separator_of(line));
  const auto signs = find_any(cells_, {"op", "operation", "change", "action"});
  const bool heads_signs = signs && cells_.size() >= 3 && sign_of(line) == 0 && asked_.time.empty();
  if (heads_signs || sign_of(line) != 0 || next_has_sign(lines_.arrived())) {
    if (!asked_.ends.empty() || !asked_.time.empty())
      lines_.fail("these are lines of '+ u v' and '- u v', which have no columns to choose");
    form_ = heads_signs ? Form::signs_in_columns : Form::signs;
    if (heads_signs) find_ends(*signs, true);
    return !heads_signs;
  }
  form_ = Form::timed;
  return find_columns();
}

// Unless names or the user say otherwise, the time is in the last column, and the ends are the first two others.
bool ChangeLines::find_columns() {
  width_ = cells_.size();
  if (width_ < 3) lines_.fail(both_forms);
  const auto asked_for = [&](const std::string& typed) {
    const auto number = parse_unsigned(typed);
    const auto found = number ? std::optional(*number - 1) : find_any(cells_, {keyword(typed)});
    if (!found || *found >= width_) lines_.fail("there is no column " + quote(typed));
    return *found;
  };
  const auto named_time = find_any(cells_, {"time", "timestamp", "unixts", "ts", "datetime", "date", "t"});
  const std::size_t time = !asked_.time.empty() ? asked_for(asked_.time) : named_time.value_or(width_ - 1);
  const bool is_header = !parse_moment(cells_[time]) && (named_time || !asked_.time.empty());
  // A node that is called "t" or "date" does not make its row a header.
  const bool is_data = asked_.time.empty() && parse_moment(cells_.back());
  find_ends(is_data ? width_ - 1 : time, is_header && !is_data);
  if (!asked_.ends.empty()) columns_ = {asked_for(asked_.ends[0]), asked_for(asked_.ends[1]), columns_[2]};
  if (columns_[0] == columns_[1] || columns_[0] == columns_[2] || columns_[1] == columns_[2])
    lines_.fail("the two ends and the time need a column each");
  return !is_header || is_data;
}

void ChangeLines::find_ends(std::size_t taken, bool has_names) {
  const auto from = find_any(cells_, {"source", "src", "from", "u"});
  const auto to = find_any(cells_, {"target", "dst", "destination", "to", "v"});
  columns_ = {taken == 0 ? 1U : 0U, taken <= 1 ? 2U : 1U, taken};
  if (has_names && from && to) columns_ = {*from, *to, taken};
}

void ChangeLines::split(std::string_view line, char separator) {
  if (!split_fields(line, separator, cells_)) lines_.fail("a quote is never closed");
  while (!cells_.empty() && cells_.back().empty()) cells_.pop_back();
}

std::string ChangeLines::label_in(std::size_t column) const {
  const std::string& cell = cells_[column];
  if (cell.empty() || cell == "+" || cell == "-") lines_.fail(fmt::format("column {} has no node", column + 1));
  return unguard_formula(cell);
}

void ChangeLines::read_signed(std::string_view line, ChangeLine& change) {
  const char sign = sign_of(line);
  if (sign == 0) lines_.fail("expected '+ u v' or '- u v', not " + quote(line));
  const std::size_t after_sign = std::min(line.find_first_not_of(" \"", line.find(sign) + 1), line.size() - 1);
  const char separator = is_separator(line[after_sign]) ? line[after_sign] : ' ';
  split(line, separator);
  if (cells_.size() < 3 && separator == '\t') split(line, ' ');
  const bool ends_in_comment = cells_.size() > 3 && starts_with(cells_[3], "#");
  if ((cells_.size() != 3 && !ends_in_comment) || starts_with(cells_[2], "#"))
    lines_.fail(fmt::format("expected two nodes after the {}, in {}", sign, quote(line)));
  change = {label_in(1), label_in(2), sign == '+'};
}

void ChangeLines::split_row(std::string_view line) {
  split(line, separator_);
  const std::size_t needed = *std::max_element(columns_.begin(), columns_.end()) + 1;
  if (cells_.size() < needed)
    lines_.fail(fmt::format("expected {} columns, not {}, in {}", needed, cells_.size(), quote(line)));
}

void ChangeLines::read_signed_columns(std::string_view line, ChangeLine& change) {
  split_row(line);
  const char sign = sign_of(cells_[columns_[2]]);
  if (sign == 0)
    lines_.fail(fmt::format("expected + or - in column {}, not {}", columns_[2] + 1, quote(cells_[columns_[2]])));
  change = {label_in(columns_[0]), label_in(columns_[1]), sign == '+'};
}

// Among times such as 120, a time of 1.200 may be the latest or the first.
void ChangeLines::require_unambiguous(const std::string& time) {
  const std::size_t point = time.find_first_of(".,");
  const bool is_doubtful = point <= 3 && point + 4 == time.size() && time[0] != '0';
  (point == std::string::npos ? has_bare_times_ : is_doubtful ? has_doubtful_times_ : has_decimal_times_) = true;
  if (has_bare_times_ && has_doubtful_times_ && !has_decimal_times_)
    lines_.fail("some times are whole, and others such as 1.200 may have a separator of thousands; write them without");
}

void ChangeLines::read_timed(std::string_view line, ChangeLine& change) {
  split_row(line);
  if (cells_[0].size() == 1 && std::ispunct(static_cast<unsigned char>(cells_[0][0])) != 0)
    lines_.fail(fmt::format("{} is neither a node of an edge list, nor a sign in a file of '+ u v' and '- u v'",
                            quote(cells_[0])));
  const std::optional<Moment> time = parse_moment(cells_[columns_[2]]);
  if (!time) {
    lines_.fail(fmt::format("column {} has {}, which is no number or date such as 2024-01-31; {} (see --time-column)",
                            time_column(), quote(cells_[columns_[2]]), both_forms));
  }
  require_unambiguous(cells_[columns_[2]]);
  change = {label_in(columns_[0]), label_in(columns_[1]), true, *time};
}

}  // namespace ella::detail
