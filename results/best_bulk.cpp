#include "ella/results/best_bulk.hpp"

#include <algorithm>

#include "ella/results/seeds.hpp"

namespace ella::detail {

std::string case_without_bulk_settings(Row row) {
  row.superstep = Row().superstep;
  row.check_every = Row().check_every;
  return pooled_case(row);
}

Rows with_best_bulk(const Rows& rows) {
  Rows kept;
  for (const Rows& rivals : group_rows(rows, case_without_bulk_settings)) {
    const std::vector<Rows> settings = group_rows(rivals, &Row::bulk_settings);
    const Rows& best = *std::min_element(settings.begin(), settings.end(), [](const Rows& a, const Rows& b) {
      return pool_seeds(a, &Row::seconds).middle < pool_seeds(b, &Row::seconds).middle;
    });
    kept.insert(kept.end(), best.begin(), best.end());
  }
  return kept;
}

}  // namespace ella::detail
