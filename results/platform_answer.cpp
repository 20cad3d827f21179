#include "ella/results/platform_answer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "ella/results/answer.hpp"
#include "ella/results/phrases.hpp"

namespace ella::detail {
namespace {

using PerformanceCell = std::function<std::string(const Performance&)>;
using MethodCell = std::function<std::string(const MethodOnPlatforms&)>;

std::string platform_key(std::size_t k) { return fmt::format("P{}", k + 1); }

std::string as_percent(double share) {
  return fmt::format("{:.{}f}%", 100 * share, share > 0 && share < 0.0995 ? 1 : 0);
}

std::string winner_of(const MeanRatio& lockstep_over_async) {
  const Lead lead = lead_of(lockstep_over_async);
  return lead == Lead::async ? "async" : lead == Lead::rival ? "lockstep" : "neither";
}

// Empty unless two platforms have raced it.
std::string has_one_winner(const MethodOnPlatforms& method) {
  std::multiset<std::string> winners;
  for (const std::optional<Performance>& there : method.on) {
    if (there && there->over_lockstep) winners.insert(winner_of(*there->over_lockstep));
  }
  return winners.size() < 2 ? "" : winners.count(*winners.begin()) == winners.size() ? "yes" : "no";
}

// It leaves out the methods and the platforms for which `cell` has nothing to say.
Table by_platform(const PlatformComparison& comparison, std::string caption, const PerformanceCell& cell,
                  std::size_t first_platform = 0, const std::string& last_title = "", const MethodCell& last = {}) {
  const auto text = [&](const MethodOnPlatforms& method, std::size_t k) {
    const std::optional<Performance>& there = method.on[k];
    return there ? cell(*there) : "";
  };
  Table table{{"method"}, {}, std::move(caption)};
  std::vector<std::size_t> columns;
  for (std::size_t k = first_platform; k < comparison.platforms.size(); ++k) {
    const auto has_text = [&](const MethodOnPlatforms& method) { return !text(method, k).empty(); };
    if (std::none_of(comparison.methods.begin(), comparison.methods.end(), has_text)) continue;
    columns.push_back(k);
    table.header.push_back(platform_key(k));
  }
  if (last) table.header.push_back(last_title);
  for (const MethodOnPlatforms& method : comparison.methods) {
    if (std::all_of(columns.begin(), columns.end(), [&](std::size_t k) { return text(method, k).empty(); })) continue;
    Names& cells = table.rows.emplace_back(Names{method.name});
    for (const std::size_t k : columns) cells.push_back(text(method, k).empty() ? "-" : text(method, k));
    if (last) cells.push_back(last(method));
  }
  return table;
}

// Of all methods, or of those with one schedule.
Sample speed_ups_on(const PlatformComparison& comparison, std::size_t platform, const std::string& schedule = "") {
  Sample ratios;
  for (const MethodOnPlatforms& method : comparison.methods) {
    const std::optional<Performance>& there = method.on[platform];
    if (there && there->speed_up && (schedule.empty() || method.sample.schedule == schedule))
      ratios.push_back(there->speed_up->mean);
  }
  return ratios;
}

Table platform_legend(const PlatformComparison& comparison) {
  Table table{{"platform", "name", "compiler", "binding", "speed-up over P1", "range among methods"}};
  for (std::size_t k = 0; k < comparison.platforms.size(); ++k) {
    const Sample ratios = speed_ups_on(comparison, k);
    const Row& row = comparison.platforms[k];
    const bool has_ratios = k > 0 && !ratios.empty();
    table.rows.push_back(
        {platform_key(k), row.platform_name, row.compiler, row.binding,
         has_ratios ? fmt::format("{:.2f}", geometric_mean(ratios)) : "-",
         has_ratios ? format_ratio(quantile(ratios, 0)) + "-" + format_ratio(quantile(ratios, 1)) : "-"});
  }
  return table;
}

// With two decimals, since back ends on one processor may differ by a few percent.
std::string speed_up_cell(const Performance& there) {
  if (!there.speed_up) return "";
  const MeanRatio& ratio = *there.speed_up;
  if (ratio.mean >= 3 || ratio.mean < 0.1) return format_mean_ratio(ratio);
  return fmt::format("{:.2f}", ratio.mean) +
         (ratio.interval ? fmt::format(" ({:.2f}-{:.2f})", ratio.interval->low, ratio.interval->high) : "");
}

std::string rate_cell(const Performance& there) {
  return format_ratio(there.edges_per_second / 1e6) +
         (there.streams > 0 ? " (" + format_ratio(there.streams) + "x)" : "");
}

std::string scaling_cell(const Performance& there) {
  return there.thread_speed_up ? fmt::format("{:.2f} ({})", *there.thread_speed_up, as_percent(there.thread_efficiency))
                               : "";
}

std::string winner_cell(const Performance& there) {
  return there.over_lockstep ? winner_of(*there.over_lockstep) + " " + format_ratio(there.over_lockstep->mean) : "";
}

std::string finding_on_counts(const Rows& rows) {
  const Rows exact = select_rows(rows, [](const Row& row) { return row.status == "ok" && row.is_deterministic(); });
  std::size_t shared = 0;
  Names differing;
  for (const Rows& runs : group_rows(exact, [](const Row& row) { return row.case_name() + row.graph_hash; })) {
    if (group_rows(runs, &Row::platform).size() < 2) continue;
    ++shared;
    const auto differs = [&](const Row& row) { return exact_counts_of(row) != exact_counts_of(runs[0]); };
    if (std::any_of(runs.begin(), runs.end(), differs)) differing.push_back(runs[0].case_name());
  }
  if (shared == 0) return "";
  if (differing.empty())
    return fmt::format("Moves, rounds and sizes agree across the platforms in all {}.",
                       counted(shared, "deterministic case"));
  return fmt::format("Moves, rounds or sizes DIFFER across the platforms in {} of {}: {}.", differing.size(),
                     counted(shared, "deterministic case"), some_of(differing));
}

std::string finding_on_winners(const PlatformComparison& comparison) {
  std::size_t raced = 0;
  Names differing;
  for (const MethodOnPlatforms& method : comparison.methods) {
    raced += has_one_winner(method).empty() ? 0 : 1;
    if (has_one_winner(method) == "no") differing.push_back(method.name);
  }
  if (raced == 0) return "";
  return fmt::format("The verdict on async and lockstep is the same on every platform for {} of {}{}.",
                     raced - differing.size(), counted(raced, "method"),
                     differing.empty() ? "" : ". It is not for " + some_of(differing));
}

// The sequential methods are a control: no back end has any part in them.
std::string finding_on_drift(const PlatformComparison& comparison) {
  const auto where = [](const Row& row) {
    return row.host + row.device + row.compiler + replace_all(row.flags, " -fopenmp-simd", "");
  };
  double most = 0;
  for (std::size_t k = 1; k < comparison.platforms.size(); ++k) {
    if (where(comparison.platforms[k]) != where(comparison.platforms[0])) continue;
    const Sample ratios = speed_ups_on(comparison, k, "sequential");
    if (!ratios.empty()) most = std::max({most, geometric_mean(ratios), 1 / geometric_mean(ratios)});
  }
  if (most == 0) return "";
  return fmt::format(
      "Sequential methods are the same code on every back end, and differ from P1 by up to {:.0f}%. So much "
      "of any speed-up may be the host's drift, or the cost of idle threads.",
      100 * (most - 1));
}

std::string finding_on_commits(const PlatformComparison& comparison) {
  if (group_rows(comparison.platforms, &Row::commit).size() < 2) return "";
  Names commits;
  for (const Row& row : comparison.platforms) commits.push_back(platform_key(commits.size()) + " " + row.commit);
  return "The platforms ran different commits, so more than the platform may differ: " + join(commits) + ".";
}

}  // namespace

std::vector<Table> platform_tables(const PlatformComparison& comparison) {
  if (comparison.methods.empty()) return {};
  std::vector<Table> tables = {
      platform_legend(comparison),
      by_platform(comparison, "Speed-up over P1: the geometric mean over the graphs, with its 95% interval.",
                  speed_up_cell, 1),
      by_platform(comparison,
                  "Millions of edges a second; and the time as a multiple of one pass over the arcs on that platform.",
                  rate_cell),
      by_platform(
          comparison,
          "Application efficiency: the time of the platform's fastest method with that kind of kernel, over this "
          "one's.",
          [](const Performance& there) { return as_percent(there.efficiency); }, 0, "portability",
          [](const MethodOnPlatforms& method) { return as_percent(method.portability()); }),
      by_platform(comparison, "Speed-up over the same build with its fewest threads, and parallel efficiency.",
                  scaling_cell),
      by_platform(comparison, "Which schedule wins by over 5%, and the time of lockstep over that of async.",
                  winner_cell, 0, "the same?", has_one_winner)};
  tables.erase(std::remove_if(tables.begin(), tables.end(), [](const Table& table) { return table.rows.empty(); }),
               tables.end());
  return tables;
}

std::string describe_speed_ups(const PlatformComparison& comparison) {
  Extremes speed_ups;
  for (std::size_t k = 1; k < comparison.platforms.size(); ++k) {
    if (const Sample ratios = speed_ups_on(comparison, k); !ratios.empty())
      speed_ups.add(geometric_mean(ratios), comparison.platforms[k].platform_name);
  }
  if (speed_ups.size() == 0) return "No other platform has run a method of the reference.";
  return fmt::format("The mean speed-up over {} is {}.", comparison.platforms[0].platform_name,
                     speed_ups.describe("{:.2f}"));
}

Names platform_findings(const PlatformComparison& comparison, const Rows& rows) {
  Names findings = {finding_on_counts(rows), finding_on_winners(comparison), finding_on_drift(comparison),
                    finding_on_commits(comparison)};
  findings.erase(std::remove(findings.begin(), findings.end(), ""), findings.end());
  return findings;
}

std::string platform_answer_text(const Rows& rows, const std::string& reference) {
  const PlatformComparison comparison = compare_platforms(rows, reference);
  std::string text;
  for (const Table& table : platform_tables(comparison)) text += '\n' + table.text();
  const Names findings = platform_findings(comparison, rows);
  if (!findings.empty()) text += '\n';
  for (const std::string& finding : findings) text += printable(finding) + '\n';
  return text;
}

}  // namespace ella::detail
