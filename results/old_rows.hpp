#pragma once

#include "ella/results/row.hpp"

namespace ella::detail {

/// Fills in the columns that the release which wrote this row did not have.
void complete_old_row(Row& row);

}  // namespace ella::detail
