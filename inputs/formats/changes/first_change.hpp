// Telling a stream's first change from the titles and the header above it.
#pragma once

#include "ella/inputs/formats/readers.hpp"
#include "ella/inputs/formats/rows/header.hpp"

namespace ella::detail {

/// A node may be called `source` or `t`, so any row with a time is a change, unless it is text among numbers.
std::size_t first_timed_row(const RowSample& sample, std::size_t time, Ends ends);
/// Goes up from that row, since a change with a fault must get its error, and not be passed over as a title.
std::size_t with_malformed_rows(const RowSample& sample, std::size_t first, Ends ends);

/// Whether the lines are surely all comments.
bool has_only_comments(std::string_view head, const ReadOptions& options);
/// Whether they have a row that is no title or header, so that a pipe need not be waited for.
bool has_a_change(const std::string& head, const ReadOptions& options);

}  // namespace ella::detail
