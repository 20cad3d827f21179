// Telling an edge list's titles and header from its first edges, and its ends from its other columns.
#pragma once

#include <algorithm>
#include <array>
#include <optional>

#include "ella/inputs/formats/rows/sample.hpp"

namespace ella::detail {

using Ends = std::array<std::size_t, 2>;
using Columns = std::vector<std::size_t>;

inline bool has_column(const Columns& columns, std::size_t column) {
  return std::find(columns.begin(), columns.end(), column) != columns.end();
}

/// In lower case, and without blanks and punctuation.
Names plain_names(const Names& header);
/// By its name as it stands, or else by its plain name.
std::optional<std::size_t> column_named(const Names& header, const std::string& name);
/// These four take a plain name. A value is a weight, a rating or the like.
bool names_operations(const std::string& name);
bool names_times(const std::string& name);
bool names_values(const std::string& name);
bool names_an_index(const std::string& name);
/// The columns of the two ends, if the row has a usual pair of names for them.
std::optional<Ends> find_named_ends(const Names& row);
/// For a row that is known to be a header: the named ends, or else the first two columns whose names allow it.
Ends ends_under_header(const Names& header, const SampledRows& edges);
/// Whether the two names are of different kinds of thing, such as user and item.
bool names_two_modes(const std::string& first, const std::string& second);

struct HeaderFinding {
  /// How many rows stand before the first edge.
  std::size_t rows = 0;
  /// Whether the last of them lacks a name for the first column, as R writes it.
  bool is_short = false;
};

/// Throws InputError, with the cause alone, where it cannot be told.
HeaderFinding find_header(const RowSample& sample, Ends ends);

}  // namespace ella::detail
