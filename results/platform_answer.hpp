// The answer for back ends, in tables and sentences.
#pragma once

#include "ella/results/platform_comparison.hpp"
#include "ella/results/table.hpp"

namespace ella::detail {

/// The first names the platforms. Each of the others has a line for each method, and a column for each platform.
std::vector<Table> platform_tables(const PlatformComparison& comparison);

/// A sentence on the slowest and the fastest beside the reference.
std::string describe_speed_ups(const PlatformComparison& comparison);

/// Whether the platforms agree: on deterministic counts, on async against lockstep, on sequential code, and in their
/// commits.
Names platform_findings(const PlatformComparison& comparison, const Rows& rows);

/// Both, after a blank line. Empty unless two platforms have run the same case.
std::string platform_answer_text(const Rows& rows, const std::string& reference);

}  // namespace ella::detail
