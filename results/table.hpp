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

  /// Where no row has anything to say in it. True if it went.
  bool drop_if_empty(std::size_t column);

  std::string text() const;
  std::string markdown() const;
  std::string csv() const;
  /// Without the caption.
  std::string html() const;
};

/// With spaces for control characters, which could move a terminal's cursor.
std::string printable(std::string text);
std::string escape_html(const std::string& text);
std::string escape_markdown(const std::string& text);
/// Two digits, but all those before the point.
std::string format_ratio(double ratio);
/// Three digits and a unit.
std::string format_seconds(double seconds);

enum class Seeds { apart, pooled };
/// One line for each case: its median time, counts and status.
Table summary_table(const Rows& rows, Seeds seeds = Seeds::apart);

}  // namespace ella::detail
