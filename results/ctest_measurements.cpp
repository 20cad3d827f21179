#include "ella/results/ctest_measurements.hpp"

#include <fmt/format.h>

#include "ella/results/platforms.hpp"
#include "ella/results/statistics.hpp"
#include "ella/results/table.hpp"

namespace ella::detail {

std::string ctest_measurements(const Rows& rows) {
  const Rows verified = select_rows(with_platform_names(rows), [](const Row& row) { return row.status == "ok"; });
  const bool has_one_platform = group_rows(verified, &Row::platform).size() <= 1;
  std::string tags;
  for (const Rows& runs : group_by_case(verified)) {
    const std::string name = runs[0].case_name() + (has_one_platform ? "" : " on " + runs[0].platform_name);
    const auto add = [&](const char* what, const Sample& values) {
      if (values.empty()) return;
      tags += fmt::format(R"(<CTestMeasurement type="numeric/double" name="{} {}">{:.6g}</CTestMeasurement>)",
                          escape_html(name), what, median(values));
    };
    add("seconds", values_of(runs, &Row::seconds));
    add("over baseline", values_of(select_rows(runs, [](const Row& row) { return row.baseline_seconds > 0; }),
                                   [](const Row& row) { return row.seconds / row.baseline_seconds; }));
  }
  return tags + '\n';
}

}  // namespace ella::detail
