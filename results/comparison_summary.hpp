// What a comparison saw, and what it could not have seen.
#pragma once

#include <string>

#include "ella/results/compare.hpp"

namespace ella::detail {

/// Some lines: the verdicts, how many cases were decided, and the least slowdown that would have been caught.
std::string comparison_summary(const Comparison& comparison, const CompareOptions& options);

}  // namespace ella::detail
