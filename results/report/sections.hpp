// The parts of a report. Each shows only what the rows have, and is left out if they have nothing for it.
#pragma once

#include "ella/results/history/history.hpp"
#include "ella/results/report/plotting.hpp"
#include "ella/results/report/section.hpp"

namespace ella::detail {

Section history_section(const History& history);

// For all these, the rows must be ok, and of one commit for each case.
Section platform_section(const Rows& rows, const std::string& reference);

// And for these, they must have been through `without_seeds_in_names`.
Section paper_section(const Rows& rows);
Section family_section(const Rows& rows);
Section schedule_section(const Rows& rows);
Section growth_section(const Rows& rows);
Section bound_section(const Rows& rows);
Section launch_section(const Rows& rows);
Section quality_section(const Rows& rows);
Section recovery_section(const Rows& rows);
Section churn_section(const Rows& rows);
Section staleness_section(const Rows& rows);
/// For these two, the rows must be on ranks.
Section rank_section(const Rows& rows);
Section scaling_section(const Rows& rows);

/// The best bulk beside async, for the cases of any rows that have both.
Table rank_table(const Rows& rows);

}  // namespace ella::detail
