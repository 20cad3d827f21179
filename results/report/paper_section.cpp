// The paper's experiment: its four panels, and whether its ordering holds in these rows.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "ella/results/answer.hpp"
#include "ella/results/phrases.hpp"
#include "ella/results/report/sections.hpp"
#include "ella/results/statistics.hpp"

namespace ella::detail {
namespace {

struct Panel {
  const char* name;
  std::uint64_t fewest_edges;
  std::uint64_t most_edges;
  bool is_against_lockstep;
};

constexpr std::array<Panel, 4> paper_panels = {{{"(a)", 20'000, 100'000, false},
                                                {"(b)", 200'000, 1'000'000, false},
                                                {"(c)", 2'000'000, 4'000'000, false},
                                                {"(d)", 20'000, 100'000, true}}};

constexpr const char* same_code = "the same code ran";
constexpr const char* tuned_by_hand = "no verdict: tuned by hand";

bool is_async_mis(const Row& row) { return row.algorithm == "mis" && row.schedule == "async"; }

bool is_in_panel(const Row& row, const Panel& panel) {
  const bool is_rival = panel.is_against_lockstep ? row.algorithm == "mis" && row.schedule == "lockstep"
                                                  : row.algorithm == "turau-mis" || row.algorithm == "hedetniemi-mis";
  return row.edges >= panel.fewest_edges && row.edges <= panel.most_edges && (is_async_mis(row) || is_rival);
}

// A size counts for the paper if the rival is slower by a rank test, and by at least 5%.
void judge_ordering(const Rows& ours, const Rows& rival, Names cells, Table& table) {
  int ahead = 0;
  int behind = 0;
  Sample ratios;
  for (const Rows& size : group_rows(rival, [](const Row& row) { return std::to_string(row.edges); })) {
    const Sample own =
        values_of(select_rows(ours, [&](const Row& row) { return row.edges == size[0].edges; }), &Row::seconds);
    const Sample theirs = values_of(size, &Row::seconds);
    if (own.empty()) continue;
    ratios.push_back(median(theirs) / std::max(median(own), 1e-12));
    ahead += p_exceeds(theirs, own, 1.05) < 0.05 ? 1 : 0;
    behind += p_exceeds(own, theirs, 1.05) < 0.05 ? 1 : 0;
  }
  if (ratios.empty()) return;
  const auto sizes = static_cast<int>(ratios.size());
  const std::string verdict = ahead == sizes    ? "holds"
                              : behind == sizes ? "reversed"
                              : ahead + behind == 0
                                  ? "no clear difference"
                                  : fmt::format("holds at {} of {} sizes, reversed at {}", ahead, sizes, behind);
  // Tuned kernels refine the rules, so they show whose code is faster and not whose rules are.
  const bool is_same_code = !rival[0].engine.empty() && rival[0].engine == ours[0].engine;
  const std::string finding = is_same_code ? same_code : ours[0].engineering() == "tuned" ? tuned_by_hand : verdict;
  const auto workers_of = [](const Rows& rows) { return quantile(values_of(rows, &Row::workers), 1); };
  const bool is_alone = workers_of(ours) == 1 && workers_of(rival) > 1;
  const std::string workers =
      is_alone ? fmt::format(" (async on one worker, the rival on up to {})", workers_of(rival)) : "";
  cells.insert(cells.end(),
               {method_name(rival[0]),
                fmt::format("{:.2f} to {:.2f}", quantile(ratios, 0), quantile(ratios, 1)) + workers, finding});
  table.rows.push_back(cells);
}

std::string count_verdicts(const Table& ordering) {
  const auto count = [&](const auto& is_wanted) {
    return static_cast<std::size_t>(std::count_if(ordering.rows.begin(), ordering.rows.end(),
                                                  [&](const Names& row) { return is_wanted(row.back()); }));
  };
  const std::size_t judged =
      count([](const std::string& verdict) { return verdict != same_code && verdict != tuned_by_hand; });
  const std::size_t held = count([](const std::string& verdict) { return verdict == "holds"; });
  const std::size_t reversed = count([](const std::string& verdict) {
    return verdict.find("reversed") != std::string::npos && !ends_with(verdict, " 0");
  });
  if (judged == 0) return "There is no verdict on the paper's ordering, which takes direct or tracked kernels.";
  return fmt::format("Of {}, the paper's ordering holds at every size in {}, and is reversed at some size in {}.",
                     counted(judged, "comparison"), held, reversed);
}

}  // namespace

Section paper_section(const Rows& rows) {
  Section section{"The paper's experiment",
                  "Maximal independent set on gnm graphs of 10,000 nodes. The paper finds async mis faster than both "
                  "baselines, and than itself in lockstep. The verdict rests on the direct and tracked kernels, which "
                  "are the same code for every rule set, and is given for each order of the async sweep."};
  const Rows on_paper_graphs = select_rows(whole_solves(rows), [](const Row& row) {
    return row.family == "gnm" && row.nodes == 10'000 && row.problem == "mis";
  });
  const Label differences = label_by_differences(on_paper_graphs, {Setting::method, Setting::kernel, Setting::order,
                                                                   Setting::graph, Setting::services, Setting::delay});
  std::map<NaturalKey, Rows> by_setting;
  for (const Row& row : on_paper_graphs) {
    const std::string rest = differences(row);
    by_setting[{row.engineering() + (rest.empty() ? "" : ", ") + rest}].push_back(row);
  }

  Table ordering{{"panel", "kernel", "order", "rival", "rival's time over async mis", "the paper's ordering"}};
  const Label series = [](const Row& row) {
    return method_name(row) + (row.order == "priority" ? "" : ", " + row.order);
  };
  for (const auto& [key, setting_rows] : by_setting) {
    const std::string& setting = key.text;
    for (const Panel& panel : paper_panels) {
      const Rows shown = select_rows(setting_rows, [&](const Row& row) { return is_in_panel(row, panel); });
      std::map<std::string, Rows> orders;
      std::map<std::string, Rows> rivals;
      for (const Row& row : shown) (is_async_mis(row) ? orders[row.order] : rivals[method_name(row)]).push_back(row);
      if (orders.empty() || rivals.empty()) continue;
      Chart chart{fmt::format("Panel {}", panel.name), "edges (thousands)", "time (ms)", false, true};
      chart.subtitle = setting;
      chart.topic = chart.title + ", " + shown[0].engineering();
      section.add(plot_against(
          chart, shown, series, [](const Row& row) { return static_cast<double>(row.edges) / 1e3; }, milliseconds));
      for (const auto& [order, ours] : orders) {
        for (const auto& rival : rivals) judge_ordering(ours, rival.second, {panel.name, setting, order}, ordering);
      }
    }
  }
  if (ordering.rows.empty()) return section;
  section.finding = count_verdicts(ordering);
  section.tables = {ordering};
  return section;
}

}  // namespace ella::detail
