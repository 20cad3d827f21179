// Which cases get another pair of readings, and for how long.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "ella/harness/gate/turns.hpp"
#include "ella/harness/measure/stopwatch.hpp"
#include "ella/inputs/base/error.hpp"

namespace ella::detail {
namespace {

// No case is clear with fewer pairs. One that needs more is noisy, and gets longer ones.
constexpr std::uint64_t fewest_pairs = 6;
constexpr double first_effort = 6e-3;
constexpr double later_effort = 40e-3;

// The default budget: six passes over all cases, and as much again as four for the doubtful ones.
constexpr double budget_in_first_passes = 10;
constexpr double least_budget = 10;
// A case that looks slower is not let off for lack of time.
constexpr double budgets_for_a_suspect = 3;

// A name is algorithm/schedule/kernel/graph/ids:...
std::string graph_in(const std::string& name) {
  std::size_t start = 0;
  for (int part = 0; part < 3; ++part) start = name.find('/', start) + 1;
  return name.substr(start, name.rfind("/ids:") - start);
}

std::vector<Names> by_graph(const Names& cases) {
  std::vector<Names> groups;
  for (const std::string& name : cases) {
    if (groups.empty() || graph_in(groups.back()[0]) != graph_in(name)) groups.emplace_back();
    groups.back().push_back(name);
  }
  return groups;
}

Names those_that(const Names& names, const std::set<std::string>& set, bool are_in_it) {
  Names kept;
  std::copy_if(names.begin(), names.end(), std::back_inserter(kept),
               [&](const std::string& name) { return (set.count(name) != 0) == are_in_it; });
  return kept;
}

std::set<std::string> names_of(const Comparison& comparison, bool CaseComparison::*flag) {
  std::set<std::string> names;
  for (const CaseComparison& pair : comparison) {
    if (pair.*flag) names.insert(pair.any_row().case_name());
  }
  return names;
}

// The ratio of a pair is free of the host's drift, so a history can be made of these.
void note_baselines(Sides& pairs) {
  for (Row& row : pairs[1]) {
    const auto is_partner = [&, name = row.case_name()](const Row& other) {
      return other.status == "ok" && other.graph_hash == row.graph_hash && other.machine() == row.machine() &&
             other.case_name() == name;
    };
    const auto baseline = std::find_if(pairs[0].begin(), pairs[0].end(), is_partner);
    if (baseline == pairs[0].end()) continue;
    row.baseline_commit = baseline->commit;
    row.baseline_commit_time = baseline->commit_time;
    row.baseline_seconds = baseline->seconds;
  }
}

}  // namespace

Sides interleave(const Binaries& binaries, const InterleaveOptions& options) {
  const Stopwatch watch;
  PairTaker taker(binaries, options.suite);
  std::array<Names, 2> names = {taker.case_names(0, options.filter), taker.case_names(1, options.filter)};
  for (Names& side : names) side = options.only.empty() ? side : those_that(side, options.only, true);
  if (names[0].empty() && names[1].empty()) throw InputError("neither binary has a case to run");
  Sides sides;
  for (const std::size_t side : {0, 1})
    sides[side] =
        taker.take_alone(side, those_that(names[side], {names[1 - side].begin(), names[1 - side].end()}, false));

  const Names shared = those_that(names[1], {names[0].begin(), names[0].end()}, true);
  Names open = shared;
  std::optional<double> budget = options.budget;
  bool is_confirming = false;
  for (std::uint64_t pass = 0; pass < options.most_pairs && !open.empty(); ++pass) {
    const double limit = pass == 0 ? HUGE_VAL : *budget * (is_confirming ? budgets_for_a_suspect : 1);
    if (!options.is_quiet && (pass < fewest_pairs || pass % 6 == 0))
      fmt::print(stderr, "[{:.0f} s] pair {}, for {}\n", watch.seconds(), pass + 1, counted(open.size(), "case"));
    for (const Names& cases : by_graph(open)) {
      if (watch.seconds() > limit) break;
      Sides pairs = taker.take(cases, pass < fewest_pairs ? first_effort : later_effort);
      note_baselines(pairs);
      for (const std::size_t side : {0, 1}) {
        for (Row& row : pairs[side]) sides[side].emplace_back(std::move(row)).repetition = pass;
      }
    }
    if (!budget) budget = least_budget + budget_in_first_passes * watch.seconds();
    is_confirming = watch.seconds() > *budget;
    if (watch.seconds() > *budget * budgets_for_a_suspect) break;
    const Comparison so_far = compare_results(sides[0], sides[1], options.comparison);
    open = those_that(
        shared, names_of(so_far, is_confirming ? &CaseComparison::is_suspect : &CaseComparison::needs_more), true);
  }
  return sides;
}

}  // namespace ella::detail
