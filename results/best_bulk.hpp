// `bulk` has settings that move its time by a factor of two or more, so it is judged by its best.
#pragma once

#include "ella/results/row.hpp"

namespace ella::detail {

/// As `pooled_case`, whatever the settings of `bulk`.
std::string case_without_bulk_settings(Row row);

/// Of the rows that differ only in those settings, it keeps the ones with the lowest median time. The rows are as
/// `without_seeds_in_names` leaves them.
Rows with_best_bulk(const Rows& rows);

}  // namespace ella::detail
