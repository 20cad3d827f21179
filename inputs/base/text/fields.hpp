// Lines cut into fields, and fields made safe for a CSV file.
#pragma once

#include <map>
#include <string>
#include <string_view>

#include "ella/inputs/base/text/words.hpp"

namespace ella::detail {

inline bool is_separator(char c) { return c == ' ' || c == '\t' || c == ',' || c == ';'; }

/// Cuts the first word off a line of a numeric format, where any run of separators is one. Empty at the end.
inline std::string_view cut_word(std::string_view& line) {
  std::size_t first = 0;
  while (first < line.size() && (is_separator(line[first]) || line[first] == '"')) ++first;
  std::size_t last = first;
  while (last < line.size() && !is_separator(line[last]) && line[last] != '"') ++last;
  const std::string_view word = line.substr(first, last - first);
  line.remove_prefix(last);
  return word;
}

/// Whether the line has nothing but separators, as an empty row of a spreadsheet has.
inline bool is_blank(std::string_view line) { return cut_word(line).empty(); }

/// As many as a spreadsheet has. A cell takes 32 bytes in memory, where it may have taken two in the file.
inline constexpr std::size_t most_cells = 16384;

/// Splits at `separator`, where ' ' stands for any run of blanks, and takes quotes off. It keeps the first `most`
/// fields. False if a quote stays open.
bool split_fields(std::string_view line, char separator, Names& fields, std::size_t most = most_cells);

/// Parameters as typed, by name.
using Parameters = std::map<std::string, std::string>;

/// From `name=value,name=value`.
Parameters parse_parameters(const std::string& text);

/// Puts an apostrophe before text that a spreadsheet would run as a formula.
std::string guard_formula(std::string_view text);
/// The inverse of guard_formula.
std::string unguard_formula(std::string_view cell);
/// One cell of an RFC 4180 file, guarded and quoted where it must be.
std::string csv_cell(std::string_view text);
/// The cells and a line feed.
std::string csv_line(const Names& cells);

}  // namespace ella::detail
