// Seeds of one family and size are draws of the same experiment, and a report pools them.
#pragma once

#include "ella/results/row.hpp"

namespace ella::detail {

/// Takes the seeds out of the names of graphs and services. `seed` and `graph_hash` stay, so that rivals still meet on
/// the same draw.
Rows without_seeds_in_names(Rows rows);

/// For such rows: the case and platform, whatever the seed.
std::string pooled_case(Row row);

struct PooledValue {
  /// The median of the seeds' medians.
  double middle;
  /// The least and the greatest of those; or, of a single seed, the quartiles of its readings.
  double low, high;
  std::size_t seeds;
};

using Measure = std::function<double(const Row&)>;

/// There must be a row.
PooledValue pool_seeds(const Rows& rows, const Measure& measure);

}  // namespace ella::detail
