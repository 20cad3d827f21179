#pragma once

#include <deque>
#include <optional>
#include <string>
#include <utility>

#include "ella/inputs/base/text/fields.hpp"
#include "ella/inputs/base/text/line_reader.hpp"

namespace ella::detail {

/// A CSV file read by column name, whatever its separator, letter case, title rows and blank lines.
class TableReader {
 public:
  enum class Header { required, optional };

  /// The header is the first row that names all `columns`. Where it may be missing, they stand in that order.
  TableReader(LineReader& lines, const Names& columns, Header header);

  /// The cells of a line as they would name columns, for each separator that splits it.
  static std::vector<Names> possible_headers(std::string_view line);

  bool next();
  /// The current row's cell; empty if the file has no such column.
  std::string cell(const std::string& column) const;
  std::optional<std::size_t> place_of(const std::string& column) const;
  /// With any guard against formulas still on it.
  const std::string& raw_cell(std::size_t place) const { return cells_[place]; }
  const Names& columns() const { return columns_; }
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  void find_columns(const Names& columns, Header header);
  bool find_header(const Names& columns);
  bool next_line(std::string& line);

  LineReader& lines_;
  std::deque<std::string> held_;
  std::uint64_t lines_used_ = 0;
  std::uint64_t row_line_ = 1;
  char separator_ = ',';
  Names columns_;
  Names header_;
  Names cells_;
};

}  // namespace ella::detail
