// Moments, in seconds since 1970 and in UTC.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace ella::detail {

/// ISO 8601, also as git prints it or with the day alone; or seconds since 1970.
std::optional<std::int64_t> parse_timestamp(const std::string& text);

/// `pattern` is that of strftime.
std::string format_date(std::int64_t time, const char* pattern = "%Y-%m-%d");

/// As "3 days".
std::string describe_age(std::int64_t seconds);

}  // namespace ella::detail
