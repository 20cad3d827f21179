#include "ella/results/comparison_summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "ella/results/pairs.hpp"
#include "ella/results/platforms.hpp"

namespace ella::detail {
namespace {

std::string verdict_counts(const Comparison& comparison) {
  std::map<Verdict, int> counts;
  for (const CaseComparison& pair : comparison) ++counts[pair.verdict];
  Names parts;
  for (const auto& [verdict, count] : counts) parts.push_back(fmt::format("{} {}", count, name_of(verdict)));
  return fmt::format("{}: {}\n", counted(comparison.size(), "case"), join(parts));
}

// Of the cases whose time was judged.
std::string changes_of_build(const Comparison& comparison) {
  std::set<std::string> lines;
  for (const CaseComparison& pair : comparison) {
    if (pair.least_caught == 0) continue;
    const Row& before = pair.before[0];
    const Row& after = pair.after[0];
    Names phrases = build_differences(before, after);
    if (before.binding != after.binding && !before.binding.empty() && !after.binding.empty())
      phrases.push_back(fmt::format("binding {} to {}", before.binding, after.binding));
    if (!phrases.empty()) lines.insert(printable("More than the commit differs: " + join(phrases, "; ")) + ".\n");
  }
  return join({lines.begin(), lines.end()}, "");
}

std::string sensitivity(Sample least_caught) {
  std::sort(least_caught.begin(), least_caught.end());
  Names parts;
  for (const auto& [tenths, cases] : {std::pair{5U, "half of the cases"}, {9U, "nine in ten"}, {10U, "all"}}) {
    const double ratio = least_caught[(least_caught.size() * tenths + 9) / 10 - 1];
    if (std::isfinite(ratio)) parts.push_back(fmt::format("{:.0f}% in {}", 100 * (ratio - 1), cases));
  }
  return parts.empty() ? "With so few readings, most cases could not have shown any slowdown.\n"
                       : "The least slowdown that it would have caught: " + join(parts) + ".\n";
}

std::string drift_warning(const Sample& ratios) {
  const std::string spread = ratios.size() < 10 ? ""
                                                : fmt::format(" Here nine ratios in ten lie between {:.2f} and {:.2f}.",
                                                              quantile(ratios, 0.05), quantile(ratios, 0.95));
  return "The two sides ran at different times. On a host that drifts, unchanged cases can move by 70%, so\n"
         "neither a verdict on time nor those figures can be trusted there." +
         spread + "\nTo be sure, keep the old binary, and compare the two with --interleave.\n";
}

}  // namespace

std::string comparison_summary(const Comparison& comparison, const CompareOptions& options) {
  Sample least_caught;
  Sample ratios;
  std::size_t slower = 0;
  std::size_t undecided = 0;
  for (const CaseComparison& pair : comparison) {
    if (pair.least_caught == 0) continue;
    least_caught.push_back(pair.least_caught);
    ratios.push_back(pair.ratio);
    slower += pair.verdict == Verdict::slower ? 1 : 0;
    undecided += pair.verdict == Verdict::too_noisy ? 1 : 0;
  }
  const std::size_t timed = ratios.size();
  if (timed == 0) return verdict_counts(comparison);
  const double margin = options.is_paired ? margin_for(options.threshold) : options.threshold;
  return changes_of_build(comparison) + verdict_counts(comparison) + sensitivity(least_caught) +
         fmt::format("Decided {} of {}: {} less than {:.3g}% slower, and {} more than {:.3g}%.\n", timed - undecided,
                     counted(timed, "timed case"), counted(timed - undecided - slower, "is", "are"), 100 * margin,
                     slower, 100 * options.threshold) +
         (options.is_paired ? "" : drift_warning(ratios));
}

}  // namespace ella::detail
