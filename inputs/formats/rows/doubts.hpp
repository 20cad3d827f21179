// An edge list must earn the name: what speaks against it in the shape of its rows.
#pragma once

#include <optional>
#include <string>

#include "ella/inputs/formats/rows/header.hpp"

namespace ella::detail {

/// Why the first two columns of these rows may not be the ends of edges, with the flag or the conversion that helps.
/// `is_whole` says that the file has no more.
std::optional<std::string> doubt_about_shape(const SampledRows& rows, const Dialect& dialect, bool is_whole);
/// The part of that which asks whether the ends are the second and third column, or the first and third.
std::optional<std::string> doubt_about_first_columns(const SampledRows& rows, bool is_whole);
/// The same for what the ends hold, wherever they stand.
std::optional<std::string> doubt_about_labels(const SampledRows& rows, Ends ends);

}  // namespace ella::detail
