// Runs across ranks: async against bulk, by ranks and latency.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "ella/results/report/sections.hpp"
#include "ella/results/statistics.hpp"

namespace ella::detail {
namespace {

std::string input_and_cluster(Row row) {
  row.schedule = "";
  return row.case_name() + row.graph_hash + row.platform();
}

std::string links_of(const Row& row) { return row.is_simulated() ? "simulated, " + row.links() : "real"; }

// Async rows with the ratio in place of their time, each against the median of its bulk twin.
Rows lead_of_async(const Rows& rows, Table& table) {
  const Label name = label_by_differences(rows, {"method", "ranks", "links"});
  Rows leads;
  std::vector<Rows> groups = group_rows(rows, input_and_cluster);
  std::stable_sort(groups.begin(), groups.end(), [&](const Rows& a, const Rows& b) {
    return std::tuple(a[0].algorithm, name(a[0]), a[0].latency, a[0].ranks) <
           std::tuple(b[0].algorithm, name(b[0]), b[0].latency, b[0].ranks);
  });
  for (const Rows& group : groups) {
    const Rows bulk = select_rows(group, [](const Row& row) { return row.schedule == "bulk"; });
    const Rows async = select_rows(group, [](const Row& row) { return row.schedule == "async"; });
    if (bulk.empty() || async.empty()) continue;
    const double bulk_seconds = median(values_of(bulk, &Row::seconds));
    const double async_seconds = std::max(median(values_of(async, &Row::seconds)), 1e-12);
    Names& cells = table.rows.emplace_back(Names{group[0].algorithm, name(group[0]), links_of(group[0]),
                                                 std::to_string(group[0].ranks), format_seconds(bulk_seconds),
                                                 format_seconds(async_seconds),
                                                 fmt::format("{:.2f}", bulk_seconds / async_seconds)});
    for (const auto column : {&Row::messages, &Row::bytes}) {
      for (const Rows* side : {&bulk, &async}) cells.push_back(fmt::format("{:.0f}", median(values_of(*side, column))));
    }
    for (const Row& row : async) leads.emplace_back(row).seconds = bulk_seconds / std::max(row.seconds, 1e-12);
  }
  return leads;
}

bool varies(const Rows& rows, const Measure& measure) {
  return std::any_of(rows.begin(), rows.end(), [&](const Row& row) { return measure(row) != measure(rows[0]); });
}

std::string algorithm_and_graph(const Row& row) {
  return fmt::format("{} {} on {}", row.algorithm, row.engineering(), row.graph);
}

}  // namespace

Table rank_table(const Rows& rows) {
  Table table{{"algorithm", "case", "cluster", "ranks", "bulk", "async", "bulk/async", "messages, bulk", "async",
               "bytes, bulk", "async"}};
  lead_of_async(select_rows(rows, [](const Row& row) { return row.is_on_ranks() && row.status == "ok"; }), table);
  return table;
}

Section rank_section(const Rows& rows) {
  Section section{
      "Across ranks",
      "Bulk and async run the same kernel. Above 1, async is faster. A simulated cluster has this machine's "
      "speed and a model of the links, and is never set against a real one."};
  Table table = rank_table({});
  const Rows leads = lead_of_async(rows, table);
  if (!table.rows.empty()) section.findings.push_back(table);
  for (const Rows& input : group_rows(leads, algorithm_and_graph)) {
    const std::string where = algorithm_and_graph(input[0]);
    const char* ratio = "time of bulk over async";
    if (varies(input, &Row::ranks)) {
      Chart chart{"Async against bulk by ranks, " + where, "ranks", ratio, true};
      chart.reference = 1;
      section.add(plot_against(chart, input, label_by_differences(input, {"method", "ranks", "seed"}), &Row::ranks,
                               &Row::seconds));
    }
    if (const Rows simulated = select_rows(input, &Row::is_simulated); varies(simulated, &Row::latency)) {
      Chart chart{"Async against bulk by latency, " + where, "simulated latency (us)", ratio, true};
      chart.reference = 1;
      section.add(plot_against(
          chart, simulated, label_by_differences(simulated, {"method", "links", "seed"}),
          [](const Row& row) { return row.latency * 1e6; }, &Row::seconds));
    }
  }
  for (const Rows& input : group_rows(rows, [](const Row& row) { return row.problem + row.graph + links_of(row); })) {
    if (!varies(input, &Row::ranks)) continue;
    section.add(
        plot_against({fmt::format("Time by ranks, {} on {}, {}", input[0].problem, input[0].graph, links_of(input[0])),
                      "ranks", "time (ms)", true, true},
                     input, label_by_differences(input, {"ranks", "seed"}), &Row::ranks, milliseconds));
  }
  return section;
}

}  // namespace ella::detail
