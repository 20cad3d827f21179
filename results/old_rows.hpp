#pragma once

#include "ella/results/row.hpp"

namespace ella::detail {

inline bool is_old_row(const Row& row) { return row.engine.empty() || row.better.empty(); }

/// Fills in the columns that the release which wrote this row did not have.
void complete_old_row(Row& row);

/// Old rows have no flags, and call an ARM processor "cpu". Each joins the platform that matches it otherwise, if there
/// is just one. Its commit still keeps it apart.
void complete_old_platforms(Rows& rows);

}  // namespace ella::detail
