#pragma once

#include "ella/inputs/base/text/moments.hpp"
#include "ella/inputs/formats/readers.hpp"

namespace ella::detail {

/// What the user has said about a stream of changes. What is empty is found.
struct ChangeOptions {
  /// As for a graph.
  ReadOptions table{};
  /// By name, by number from 1, or `none`.
  std::string operation_column{}, time_column{};
  /// How long an edge lives after its last row. For ever, if there is none.
  std::optional<Duration> window{};
  std::optional<TimeUnit> time_unit{};
  /// ',' or '.', of which the other then parts thousands.
  char decimal_mark = 0;
};

/// One row of a stream.
struct ChangeRow {
  std::string from;
  std::string to;
  bool is_insertion = true;
  /// In the unit of the file's times, if it has any.
  Moment time = 0;
};

}  // namespace ella::detail
