// Runs across ranks: async against bulk, by ranks and latency.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "ella/results/best_bulk.hpp"
#include "ella/results/phrases.hpp"
#include "ella/results/report/sections.hpp"
#include "ella/results/statistics.hpp"

namespace ella::detail {
namespace {

std::string input_and_cluster(Row row) {
  row.schedule = "";
  return case_without_bulk_settings(row);
}

std::string links_of(const Row& row) { return row.is_simulated() ? "simulated, " + row.links() : "real"; }

// Empty for rows of a release that did not measure it.
std::string share_of_waiting(const Rows& rows) {
  const double share =
      pool_seeds(rows, [](const Row& row) { return row.wait_seconds / std::max(row.seconds, 1e-12); }).middle;
  return share > 0 ? fmt::format("{:.0f}%", 100 * share) : "";
}

Table empty_rank_table() {
  return {{"algorithm", "case", "cluster", "ranks", "bulk", "async", "bulk/async", "best bulk", "waiting, bulk",
           "async", "messages, bulk", "async", "bytes, bulk", "async"}};
}

// Async rows with the ratio in place of their time, each against the median of the best bulk with its seed.
Rows lead_of_async(const Rows& rows, Table& table) {
  const Label name = label_by_differences(rows, {Setting::method, Setting::ranks, Setting::bulk, Setting::links});
  Rows leads;
  std::vector<Rows> groups = group_rows(with_best_bulk(rows), input_and_cluster);
  sort_groups(groups, [&](const Row& row) {
    return join({row.algorithm, name(row), row.links(), std::to_string(row.ranks)}, " ");
  });
  for (const Rows& group : groups) {
    const Rows bulk = select_rows(group, [](const Row& row) { return row.schedule == "bulk"; });
    const Rows async = select_rows(group, [](const Row& row) { return row.schedule == "async"; });
    if (bulk.empty() || async.empty()) continue;
    const std::size_t first = leads.size();
    for (const Row& row : async) {
      const Rows twins = select_rows(bulk, [&](const Row& twin) { return twin.seed == row.seed; });
      if (!twins.empty())
        leads.emplace_back(row).seconds = median(values_of(twins, &Row::seconds)) / std::max(row.seconds, 1e-12);
    }
    if (leads.size() == first) continue;
    const PooledValue lead =
        pool_seeds({leads.begin() + static_cast<std::ptrdiff_t>(first), leads.end()}, &Row::seconds);
    const std::string spread = lead.seeds > 1 ? fmt::format(" ({:.2f}-{:.2f})", lead.low, lead.high) : "";
    Names& cells = table.rows.emplace_back(Names{
        group[0].algorithm, name(group[0]), links_of(group[0]), std::to_string(group[0].ranks),
        format_seconds(pool_seeds(bulk, &Row::seconds).middle), format_seconds(pool_seeds(async, &Row::seconds).middle),
        fmt::format("{:.2f}{}", lead.middle, spread), bulk[0].bulk_settings()});
    for (const Rows* side : {&bulk, &async}) cells.push_back(share_of_waiting(*side));
    for (const auto column : {&Row::messages, &Row::bytes}) {
      for (const Rows* side : {&bulk, &async}) cells.push_back(fmt::format("{:.0f}", pool_seeds(*side, column).middle));
    }
  }
  for (const std::size_t column : {9, 8, 7, 1}) {
    if (!table.rows.empty()) table.drop_if_empty(column);
  }
  return leads;
}

std::string describe_leads(const Rows& leads) {
  Names parts;
  for (const Rows& cluster : group_rows(leads, &Row::simulated)) {
    Extremes ratios;
    for (const Rows& runs : group_rows(cluster, pooled_case)) ratios.add(pool_seeds(runs, &Row::seconds).middle, "");
    parts.push_back(fmt::format("{} of {} on {} ranks, with a speed-up {}{}", ratios.count_above(1),
                                counted(ratios.size(), "case"), cluster[0].is_simulated() ? "simulated" : "real",
                                ratios.size() == 1 ? "of " : "", ratios.describe("{:.2f}")));
  }
  return parts.empty() ? "These rows have no case under both bulk and async."
                       : "Async is faster than bulk in " + join(parts, "; and in ") + ".";
}

void add_lead_charts(Section& section, const Rows& leads) {
  for (const Facet& facet : split_into_facets(leads, {Setting::ranks, Setting::links})) {
    const auto add = [&](const Rows& rows, const std::string& variable, Setting setting, const Measure& x) {
      Chart chart = facet.frame({"Async against bulk by " + variable.substr(0, variable.find(' ')), variable,
                                 "time of bulk over async", true});
      chart.reference = 1;
      const Label name = label_by_differences(rows, {Setting::method, setting});
      const Label series = [&](const Row& row) { return name(row).empty() ? row.algorithm : name(row); };
      chart = plot_against(chart, rows, series, x, &Row::seconds);
      // The table has every ratio.
      if (group_rows(rows, [&](const Row& row) { return std::to_string(x(row) * 1e6); }).size() > 1) section.add(chart);
    };
    add(facet.rows, "ranks", Setting::ranks, &Row::ranks);
    add(select_rows(facet.rows, &Row::is_simulated), "latency (us, simulated)", Setting::links,
        [](const Row& row) { return row.latency * 1e6; });
  }
}

}  // namespace

Table rank_table(const Rows& rows) {
  Table table = empty_rank_table();
  lead_of_async(
      without_seeds_in_names(select_rows(rows, [](const Row& row) { return row.is_on_ranks() && row.status == "ok"; })),
      table);
  return table;
}

Section rank_section(const Rows& rows) {
  Section section{"Across ranks",
                  "Bulk and async run the same kernel, and bulk has the best of its settings in these rows. Above 1, "
                  "async is faster. A simulated cluster has this machine's "
                  "speed and a model of the links, and is never set against a real one."};
  if (rows.empty()) return section;
  Table table = empty_rank_table();
  const Rows leads = lead_of_async(rows, table);
  section.finding = describe_leads(leads);
  if (!leads.empty() && group_rows(rows, &Row::bulk_settings).size() == 1 && rows[0].bulk_settings().empty())
    section.finding += " But bulk ran only with its defaults, which are seldom its best; try --superstep 0,2048,8192.";
  if (!table.rows.empty()) section.tables = {table};
  add_lead_charts(section, leads);
  return section;
}

}  // namespace ella::detail
