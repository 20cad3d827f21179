// How to read a stream of changes, from its first lines. It is an edge list, read as a graph's is, that may also have a
// column of operations and one of times.
#pragma once

#include "ella/inputs/formats/changes/time_column.hpp"
#include "ella/inputs/formats/rows/layout.hpp"
#include "ella/inputs/formats/rows/operations.hpp"

namespace ella::detail {

struct ChangeLayout {
  EdgeListLayout table;
  std::optional<OperationColumn> operations{};
  /// Only if they are of use, for the order or the window.
  std::optional<TimeColumn> times{};
  /// Titles, comments and the header, and the rows that were sampled after them.
  std::uint64_t leading_lines = 0;
  std::size_t sampled_rows = 0;
  /// Without operations: the columns that would hold them if an erasure came, since all so far could be insertions.
  Columns suspect_columns{};

  /// For the user.
  std::string describe() const;
  /// Whether it would make the same changes of every row.
  bool agrees_with(const ChangeLayout& other) const;
};

/// `is_whole` says that no more lines will come. Throws InputError, with the flag that helps.
ChangeLayout find_change_layout(const std::string& name, const std::string& head, bool is_whole,
                                const ChangeOptions& options);

/// A message about a graph's flags, with those of a stream in their place.
std::string with_flags_of_changes(std::string message);

}  // namespace ella::detail
