// The first rows of a file of rows, from which its dialect and its shape are told.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/text/fields.hpp"
#include "ella/inputs/base/text/line_reader.hpp"

namespace ella::detail {

inline constexpr std::size_t most_sampled_rows = 1000;
inline constexpr std::size_t most_title_rows = 20;
inline constexpr int most_lines_in_a_row = 100;

/// How lines are cut into cells.
struct Dialect {
  /// ' ' stands for any run of blanks.
  char separator = ' ';
  /// Each of these starts a comment, and so does //.
  std::string comment_marks = "#%";
  /// These start labels too, so they start a comment only before a blank.
  std::string label_marks{};
  /// Rows end in networkx's {attributes}, which are no cells.
  bool has_attributes = false;
  /// Each row stands in brackets, as Python prints it.
  bool has_bracketed_rows = false;
  /// Separators inside brackets belong to a label, such as (0, 1).
  bool has_bracketed_labels = false;
  /// Rows begin with + or -, and each has the separator that follows its sign.
  bool has_leading_signs = false;

  /// For the time before a sample has shown whether labels begin with # too: only what is surely a comment is one.
  static Dialect cautious(const std::optional<std::string>& given_marks);

  /// Blank lines too.
  bool is_comment(std::string_view line) const;
  /// False if a quote stays open.
  bool split(std::string_view line, Names& cells, std::size_t most = most_cells) const;
  /// The next row that is no comment, joined over quoted line breaks. False at the end.
  bool read_row(LineReader& lines, Names& cells, std::size_t most = most_cells) const;
  /// Appends lines to `row` until its quotes are closed, and splits it. `Lines` is `LineReader` or `LiveLines`.
  template <class Lines>
  void complete_row(Lines& lines, std::string row, Names& cells, std::size_t most = most_cells) const {
    const std::uint64_t first_line = lines.line_number();
    std::string_view more;
    for (int joined = 0; !split(row, cells, most); row.append("\n").append(more)) {
      if (++joined > most_lines_in_a_row || !lines.next(more))
        throw InputError(lines.name(), first_line, "a quote is never closed");
    }
  }
};

struct SampledRow {
  /// Without empty ones at the end.
  Names cells;
  std::string text;
  std::uint64_t first_line;
  std::uint64_t last_line;

  std::size_t size() const { return cells.size(); }
  const std::string& operator[](std::size_t column) const { return cells[column]; }
};
using SampledRows = std::vector<SampledRow>;

struct RowSample {
  Dialect dialect;
  SampledRows rows;
  /// Whether the file has no more.
  bool is_whole = false;
};

/// Reads nothing away. `comment_marks` are those that the user has given.
RowSample sample_rows(LineReader& lines, const std::optional<std::string>& comment_marks);

/// The commonest number of cells in the later half, since titles come first.
std::size_t usual_width(const SampledRows& rows);

/// Cuts at blanks, commas and semicolons outside brackets and quotes, and takes the quotes off.
void split_outside_brackets(std::string_view line, Names& cells, std::size_t most);

}  // namespace ella::detail
