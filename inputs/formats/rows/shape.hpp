// The formats of rows other than the edge list, and how their shape shows them.
#pragma once

#include <optional>
#include <string>

#include "ella/inputs/formats/readers.hpp"
#include "ella/inputs/formats/rows/header.hpp"

namespace ella::detail {

/// Another format of rows, if the shape leaves no doubt of it.
std::optional<Format> format_by_shape(const RowSample& sample, std::optional<Format> named);

/// Whether the second column is an arrow between the first and the third.
bool has_arrows(const SampledRows& rows);

/// How a matrix lies among the rows.
struct MatrixFrame {
  std::size_t first_row = 0;
  /// The names of the columns, if the row before the first has them.
  Names names{};
  bool has_row_labels = false;
};
MatrixFrame find_matrix_frame(const SampledRows& rows);

LabelledGraph read_adjacency_matrix(LineReader& lines, const RowSample& sample, bool is_two_mode);
/// `format` is adjlist, multiline-adjlist, lad or edge-rows.
LabelledGraph read_lists_of_nodes(LineReader& lines, const RowSample& sample, Format format);

}  // namespace ella::detail
