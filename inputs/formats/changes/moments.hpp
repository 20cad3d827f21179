// Times in a file, and lengths of time.
#pragma once

#include <optional>
#include <string_view>

namespace ella::detail {

/// Wide enough for nanoseconds since 1970.
using Moment = long double;

/// A number; or an ISO 8601 date with or without a time of day, as seconds since 1970. Without a zone it is in UTC.
std::optional<Moment> parse_moment(std::string_view text);

/// A number above 0 in the unit of the file's times; or with s, min, h, d or w after it, for times in seconds.
/// Throws InputError, which names `what`.
Moment parse_duration(std::string_view what, std::string_view text);

}  // namespace ella::detail
