// The cells that say whether a row inserts its edge or erases it, and finding their column.
#pragma once

#include <optional>

#include "ella/inputs/formats/rows/declarations.hpp"
#include "ella/inputs/formats/rows/header.hpp"

namespace ella::detail {

enum class Operation { none, insertion, erasure };

/// From the clearest to those that mostly mean something else.
enum class Spelling { sign, word, letter, number, state };

struct SpelledOperation {
  Operation operation = Operation::none;
  Spelling spelling = Spelling::state;
};

/// As in `+`, `delete`, `a`, `-1`, `0` and `up`.
SpelledOperation operation_in(std::string_view cell);

struct OperationColumn {
  std::size_t column;
  /// Among the sampled rows. Those before it are titles or a header, or else malformed.
  std::size_t first_row = 0;
  Spelling spelling = Spelling::state;
  /// Otherwise the file does not say, and the user must.
  bool is_sure = true;
  /// Whether the rows make no sense as the edges of one graph.
  bool rules_out_a_graph = false;
};

/// `taken` are columns that the user has given to something else.
std::optional<OperationColumn> find_operation_column(const RowSample& sample, const Declarations& declared,
                                                     const std::string& file_name, const Columns& taken = {});
/// For a column that the user has named.
OperationColumn operations_in_column(const SampledRows& rows, std::size_t column);

/// The ends, as far as the cells show them: the first two columns that are not `taken` or an arrow, and come after any
/// time or index that stands first.
Ends likely_ends(const SampledRows& rows, std::optional<std::size_t> operations, Columns taken);

}  // namespace ella::detail
