#pragma once

#include <string>
#include <vector>

#include "ella/results/row.hpp"

namespace ella::detail {

/// Cells of plain text. Each rendering escapes them for its own medium.
struct Table {
  Names header;
  std::vector<Names> rows{};
  /// Above it, as text and in HTML.
  std::string caption{};

  std::string text() const;
  std::string markdown() const;
  std::string csv() const;
  std::string html() const;
};

/// With spaces for control characters, which could move a terminal's cursor.
std::string printable(std::string text);
std::string escape_html(const std::string& text);
/// Two digits, but all those before the point.
std::string format_ratio(double ratio);
/// Three digits and a unit.
std::string format_seconds(double seconds);
/// One line for each case: its median time, counts and status.
Table summary_table(const Rows& rows);

}  // namespace ella::detail
