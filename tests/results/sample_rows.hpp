#pragma once

#include "ella/results/dates.hpp"
#include "ella/results/row.hpp"

namespace ella::detail {

/// Made-up repetitions of one case, evenly spread over `spread` times their least time.
inline Rows sample_rows(double seconds, const std::function<void(Row&)>& change = {}, double spread = 0.02,
                        int count = 12) {
  Rows rows(static_cast<std::size_t>(count));
  for (std::size_t k = 0; k < rows.size(); ++k) {
    Row& row = rows[k];
    row.problem = row.algorithm = "mis", row.schedule = "lockstep", row.kernel = "tuned", row.graph = "g",
    row.family = "gnm";
    row.backend = "openmp", row.host = "a", row.status = "ok", row.start = "empty", row.commit = "c1";
    row.engine = "lockstep-mis", row.size_unit = "members", row.better = "larger";
    row.nodes = 10'000, row.edges = 20'000, row.moves = 7, row.solution_size = 5, row.threads = 2, row.repetition = k;
    row.seconds = seconds * (1 + spread * static_cast<double>(k) / count);
    row.calibration_seconds = 1e-4;
    if (change) change(row);
  }
  return rows;
}

/// Three readings of the commit "cN", made on day N of 2026.
inline Rows commit_rows(int number, double seconds, const std::function<void(Row&)>& change = {}) {
  const auto at_commit = [&](Row& row) {
    row.commit = "c" + std::to_string(number), row.commit_number = static_cast<std::uint64_t>(number) + 1;
    row.commit_time = format_date(1'767'225'600 + std::int64_t{86'400} * number, "%Y-%m-%dT%H:%M:%SZ");
    if (change) change(row);
  };
  return sample_rows(seconds, at_commit, 0, 3);
}

inline Rows operator+(Rows first, const Rows& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

inline std::string csv_of(const Rows& rows) {
  std::string text = header_line();
  for (const Row& row : rows) text += format_row(row);
  return text;
}

}  // namespace ella::detail
