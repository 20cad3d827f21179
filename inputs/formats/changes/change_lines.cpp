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
    if (has_no_change(line) || (form_ == Form::unknown && !find_form(line))) continue;
    form_ == Form::signs ? read_signed(line, change) : read_timed(line, change);
    return true;
  }
  return false;
}

bool ChangeLines::find_form(std::string_view line) {
  split(line, separator_ = separator_of(line));
  const bool heads_signs = cells_.size() == 3 && find_any({cells_[0]}, {"op", "operation", "sign", "change", "action"});
  if (heads_signs || sign_of(line) != 0 || next_has_sign(lines_.arrived())) {
    if (!asked_.ends.empty() || !asked_.time.empty())
      lines_.fail("these are lines of '+ u v' and '- u v', which have no columns to choose");
    form_ = Form::signs;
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
  columns_[2] = is_data ? width_ - 1 : time;
  columns_[0] = columns_[2] == 0 ? 1 : 0;
  columns_[1] = columns_[2] <= 1 ? 2 : 1;
  if (is_header && !is_data) {
    const auto from = find_any(cells_, {"source", "src", "from", "u"});
    const auto to = find_any(cells_, {"target", "dst", "destination", "to", "v"});
    if (from && to) columns_ = {*from, *to, time};
  }
  if (!asked_.ends.empty()) columns_ = {asked_for(asked_.ends[0]), asked_for(asked_.ends[1]), columns_[2]};
  if (columns_[0] == columns_[1] || columns_[0] == columns_[2] || columns_[1] == columns_[2])
    lines_.fail("the two ends and the time need a column each");
  return !is_header || is_data;
}

void ChangeLines::split(std::string_view line, char separator) {
  if (!split_fields(line, separator, cells_)) lines_.fail("a quote is never closed");
  while (!cells_.empty() && cells_.back().empty()) cells_.pop_back();
}

std::string ChangeLines::label_in(std::size_t column) const {
  const std::string& cell = cells_[column];
  if (cell.empty()) lines_.fail(fmt::format("column {} has no node", column + 1));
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

void ChangeLines::read_timed(std::string_view line, ChangeLine& change) {
  split(line, separator_);
  const std::size_t needed = *std::max_element(columns_.begin(), columns_.end()) + 1;
  if (cells_.size() < needed)
    lines_.fail(fmt::format("expected {} columns, not {}, in {}", needed, cells_.size(), quote(line)));
  if (cells_[0].size() == 1 && std::ispunct(static_cast<unsigned char>(cells_[0][0])) != 0)
    lines_.fail(fmt::format("{} is neither a node of an edge list, nor a sign in a file of '+ u v' and '- u v'",
                            quote(cells_[0])));
  const std::optional<Moment> time = parse_moment(cells_[columns_[2]]);
  if (!time) {
    lines_.fail(fmt::format("column {} has {}, which is no number or date such as 2024-01-31; {} (see --time-column)",
                            time_column(), quote(cells_[columns_[2]]), both_forms));
  }
  change = {label_in(columns_[0]), label_in(columns_[1]), true, *time};
}

}  // namespace ella::detail
