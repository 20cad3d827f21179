// What a comparison saw, and what it could not have seen.
#pragma once

#include <cstdint>
#include <string>

#include "ella/results/compare.hpp"

namespace ella::detail {

/// Some lines: the verdicts, how many cases were decided, and the least slowdown that would have been caught.
std::string comparison_summary(const Comparison& comparison, const CompareOptions& options);

/// Such as "3 hours".
std::string describe_age(std::int64_t seconds);
/// Seconds since 1970 for a row's timestamp; 0 if it is none.
std::int64_t parse_timestamp(const std::string& text);

}  // namespace ella::detail
