#include "ella/inputs/formats/rows/shape.hpp"

#include <algorithm>

#include "ella/inputs/formats/rows/columns.hpp"
#include "ella/inputs/formats/rows/marked_lists.hpp"

namespace ella::detail {
namespace {

bool is_lad(const RowSample& sample) {
  const SampledRows& rows = sample.rows;
  const auto nodes = rows[0].size() == 1 ? parse_unsigned(rows[0][0]) : std::nullopt;
  if (!nodes || rows.size() < 3 || (sample.is_whole ? *nodes + 1 != rows.size() : *nodes < rows.size())) return false;
  return std::all_of(rows.begin() + 1, rows.end(), [](const SampledRow& row) {
    return row.size() > 0 && parse_unsigned(row[0]) == row.size() - 1 && are_all_whole(row);
  });
}

// networkx writes a node and its degree, and then that many lines of a neighbour and its attributes.
bool is_multiline_list(const RowSample& sample) {
  const SampledRows& rows = sample.rows;
  std::size_t neighbours = 0;
  for (std::size_t k = 0; k < rows.size();) {
    const auto degree = rows[k].size() == 2 ? parse_unsigned(rows[k][1]) : std::nullopt;
    if (!degree) return false;
    ++k;
    for (std::uint64_t left = *degree; left > 0 && k < rows.size(); --left, ++neighbours) {
      if (rows[k++].size() != 1) return false;
    }
  }
  return neighbours > 0 && sample.dialect.has_attributes;
}

bool is_matrix(const RowSample& sample) {
  const SampledRows& rows = sample.rows;
  const MatrixFrame frame = find_matrix_frame(rows);
  const std::size_t height = rows.size() - frame.first_row;
  const std::size_t margin = frame.has_row_labels ? 1 : 0;
  if (height < 2 || rows.back().size() < margin + 2) return false;
  const std::size_t width = rows.back().size() - margin;
  bool is_binary = true;
  bool is_symmetric = width == height;
  for (std::size_t i = 0; i < height; ++i) {
    const SampledRow& row = rows[frame.first_row + i];
    if (row.size() != margin + width) return false;
    for (std::size_t j = 0; j < width; ++j) {
      const std::optional<double> value = parse_real(row[margin + j]);
      if (!value) return false;
      is_binary = is_binary && (*value == 0 || *value == 1);
      is_symmetric =
          is_symmetric && (j > i || *value == (i == j ? 0 : parse_real(rows[frame.first_row + j][margin + i])));
    }
  }
  bool has_same_names =
      frame.has_row_labels && frame.names.size() == width && (sample.is_whole ? height == width : height < width);
  for (std::size_t i = 0; i < height && has_same_names; ++i)
    has_same_names = std::count(frame.names.begin(), frame.names.end(), rows[frame.first_row + i][0]) == 1;
  if (has_same_names && !parse_real(frame.names[0])) return true;
  const bool is_large_square = width >= 8 && (sample.is_whole ? height == width : height < width);
  return width >= 3 && height >= 3 &&
         (is_symmetric || is_large_square ||
          (is_binary && (margin == 0 || !frame.names.empty()) && (width > 3 || height == 3)));
}

}  // namespace

MatrixFrame find_matrix_frame(const SampledRows& rows) {
  MatrixFrame frame;
  while (frame.first_row + 1 < rows.size() && rows[frame.first_row].size() <= 1) ++frame.first_row;
  if (frame.first_row + 1 >= rows.size()) return frame;
  const SampledRow& top = rows[frame.first_row];
  const SampledRow& next = rows[frame.first_row + 1];
  const bool is_short = top.size() + 1 == next.size();
  bool counts_columns = top.size() > 2;
  for (std::size_t column = 0; column < top.size(); ++column)
    counts_columns = counts_columns && parse_unsigned(top[column]) == column;
  frame.has_row_labels = is_short || top[0].empty() || (next.size() > 0 && !parse_real(next[0])) ||
                         (!parse_real(top[0]) && parse_real(top.cells.back()));
  if (is_short || top[0].empty() || !parse_real(top.cells.back()) || counts_columns ||
      (!parse_real(top[0]) && next.size() > 0 && parse_real(next[0]))) {
    frame.names.assign(top.cells.begin() + (frame.has_row_labels && !is_short ? 1 : 0), top.cells.end());
    ++frame.first_row;
  }
  return frame;
}

std::optional<Format> format_by_shape(const RowSample& sample, std::optional<Format> named) {
  const SampledRows& rows = sample.rows;
  if (rows.empty() || !holds_for_all(rows, [](const SampledRow& row) { return row.size() > 0; })) return std::nullopt;
  if (is_multiline_list(sample)) return Format::multiline_adjlist;
  if (is_lad(sample)) return Format::lad;
  if (named == Format::adjlist || find_marked_lists(sample)) return Format::adjlist;
  if (is_matrix(sample)) return Format::matrix;
  if (widths_of(rows).size() >= 3 && !sample.dialect.has_attributes && could_be_neighbour_lists(rows, sample.is_whole))
    return Format::adjlist;
  return std::nullopt;
}

bool has_arrows(const SampledRows& rows) {
  const LabelSet arrows = {"->", "--", "-", "<->", "=>", "-->", "<-", ">"};
  return !rows.empty() &&
         holds_for_all(rows, [&](const SampledRow& row) { return row.size() >= 3 && arrows.count(row[1]) != 0; });
}

}  // namespace ella::detail
