// Telling an edge list's titles and header from its first edges, and its ends from its other columns.
#pragma once

#include <array>
#include <optional>

#include "ella/inputs/formats/rows/sample.hpp"

namespace ella::detail {

using Ends = std::array<std::size_t, 2>;

/// In lower case, and without blanks and punctuation.
Names plain_names(const Names& header);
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
