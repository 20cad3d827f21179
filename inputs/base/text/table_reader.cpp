#include "ella/inputs/base/text/table_reader.hpp"

#include <algorithm>
#include <functional>

#include "ella/inputs/base/error.hpp"

namespace ella::detail {
namespace {

constexpr std::string_view table_separators = ",;\t| ";

bool is_table_comment(std::string_view line) { return is_blank(line) || starts_with(trim(line), "#"); }

Names column_names_in(const Names& header) {
  Names columns;
  for (const std::string& name : header) columns.push_back(replace_all(lower(trim(name)), " ", "_"));
  return columns;
}

}  // namespace

TableReader::TableReader(LineReader& lines, const Names& columns, Header header) : lines_(lines) {
  find_columns(columns, header);
}

std::vector<Names> TableReader::possible_headers(std::string_view line) {
  std::vector<Names> headers;
  for (const char separator : table_separators) {
    if (Names cells; split_fields(line, separator, cells) && cells.size() > 1)
      headers.push_back(column_names_in(cells));
  }
  return headers;
}

void TableReader::find_columns(const Names& columns, Header header) {
  constexpr std::size_t title_rows = 50;
  for (std::string_view line; held_.size() < title_rows && lines_.next(line);) held_.emplace_back(line);
  if (find_header(columns)) return;
  const auto first_row = std::find_if_not(held_.begin(), held_.end(), is_table_comment);
  if (header == Header::optional && first_row != held_.end()) {
    columns_ = columns;
    for (const char separator : table_separators) {
      separator_ = separator;
      if (split_fields(*first_row, separator, cells_) && cells_.size() == columns.size()) return;
    }
  }
  fail("expected a header with the columns " + join(columns));
}

bool TableReader::find_header(const Names& columns) {
  for (std::size_t row = 0; row < held_.size(); ++row) {
    for (const char separator : table_separators) {
      if (!split_fields(held_[row], separator, header_)) continue;
      columns_ = column_names_in(header_);
      const auto times = [&](const std::string& name) { return std::count(columns_.begin(), columns_.end(), name); };
      if (!std::all_of(columns.begin(), columns.end(), times)) continue;
      row_line_ = lines_used_ = row + 1;
      for (const std::string& name : columns_) {
        if (!name.empty() && times(name) > 1) fail("the column " + quote(name) + " stands twice");
      }
      while (columns_.back().empty()) columns_.pop_back();
      separator_ = separator;
      held_.erase(held_.begin(), held_.begin() + static_cast<std::ptrdiff_t>(row + 1));
      return true;
    }
  }
  header_.clear();
  return false;
}

bool TableReader::next_line(std::string& line) {
  if (!held_.empty()) {
    line = std::move(held_.front());
    held_.pop_front();
  } else if (std::string_view unheld; lines_.next(unheld)) {
    line = unheld;
  } else {
    return false;
  }
  ++lines_used_;
  return true;
}

bool TableReader::next() {
  constexpr int longest_cell_lines = 100;
  for (std::string row; next_line(row);) {
    row_line_ = lines_used_;
    if (is_table_comment(row) && row.find('"') == std::string::npos) continue;
    int joined = 0;
    for (std::string more; !split_fields(row, separator_, cells_); row.append("\n").append(more)) {
      if (++joined > longest_cell_lines || !next_line(more)) fail("a quote is never closed");
    }
    while (cells_.size() > columns_.size() && cells_.back().empty()) cells_.pop_back();
    // Files joined end to end repeat their header.
    if (cells_ == header_ || std::all_of(cells_.begin(), cells_.end(), std::mem_fn(&std::string::empty))) continue;
    if (cells_.size() != columns_.size()) {
      fail("the row has " + counted(cells_.size(), "cell") + ", and the table " + counted(columns_.size(), "column"));
    }
    return true;
  }
  return false;
}

std::optional<std::size_t> TableReader::place_of(const std::string& column) const {
  const auto found = std::find(columns_.begin(), columns_.end(), column);
  return found == columns_.end() ? std::nullopt : std::optional(static_cast<std::size_t>(found - columns_.begin()));
}

std::string TableReader::cell(const std::string& column) const {
  const std::optional<std::size_t> place = place_of(column);
  return place ? unguard_formula(cells_[*place]) : "";
}

void TableReader::fail(const std::string& cause) const { throw InputError(lines_.name(), row_line_, cause); }

}  // namespace ella::detail
