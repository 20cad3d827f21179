#include "ella/results/compare.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "ella/results/old_rows.hpp"
#include "ella/results/pairs.hpp"
#include "ella/results/phrases.hpp"
#include "ella/results/platforms.hpp"

namespace ella::detail {
namespace {

std::string case_key(const Row& row) { return row.case_name() + row.graph_hash; }

// Across a change of the build, time is still gated. But a build that has come beside the old one does not replace it.
void mark_successors(Comparison& pairs) {
  const auto key = [](const Row& row) { return case_key(row) + row.platform(); };
  std::set<std::string> still_there;
  for (const CaseComparison& pair : pairs) {
    if (!pair.before.empty() && is_same_platform(pair.before[0], pair.after[0]))
      still_there.insert(key(pair.before[0]));
  }
  for (CaseComparison& pair : pairs) {
    if (pair.before.empty() || pair.before[0].machine() != pair.after[0].machine()) continue;
    pair.is_successor = is_same_platform(pair.before[0], pair.after[0]) || still_there.count(key(pair.before[0])) == 0;
  }
}

// Each new case meets the old one from the most similar platform.
Comparison pair_cases(const Rows& old_rows, const Rows& new_rows) {
  Rows before = old_rows;
  before.insert(before.end(), new_rows.begin(), new_rows.end());
  complete_old_platforms(before);
  before = with_platform_names(std::move(before));
  const Rows after(before.begin() + static_cast<std::ptrdiff_t>(old_rows.size()), before.end());
  before.resize(old_rows.size());
  const std::vector<Rows> old_cases = group_by_case(before);
  std::multimap<std::string, std::size_t> by_key;
  for (std::size_t k = 0; k < old_cases.size(); ++k) by_key.emplace(case_key(old_cases[k][0]), k);
  std::vector<bool> is_met(old_cases.size());
  Comparison pairs;
  for (const Rows& new_case : group_by_case(after)) {
    const Row& row = new_case[0];
    const auto likeness = [&](const auto& entry) {
      const Row& other = old_cases[entry.second][0];
      return std::tuple(other.platform() == row.platform(), other.machine() == row.machine(),
                        other.backend == row.backend, other.threads == row.threads, other.compiler == row.compiler,
                        -static_cast<int>(build_differences(other, row).size()));
    };
    const auto [first, last] = by_key.equal_range(case_key(row));
    const auto best =
        std::max_element(first, last, [&](const auto& a, const auto& b) { return likeness(a) < likeness(b); });
    if (best != last) is_met[best->second] = true;
    pairs.push_back({best == last ? Rows() : old_cases[best->second], new_case});
  }
  mark_successors(pairs);
  for (std::size_t k = 0; k < old_cases.size(); ++k) {
    if (!is_met[k]) pairs.push_back({old_cases[k], {}});
  }
  std::stable_sort(pairs.begin(), pairs.end(), [](const CaseComparison& a, const CaseComparison& b) {
    const auto order = [](const CaseComparison& pair) {
      const Row& row = pair.any_row();
      return std::tuple(row.family, row.nodes, row.edges, NaturalKey{row.graph}, NaturalKey{row.case_name()},
                        row.backend, row.threads);
    };
    return order(a) < order(b);
  });
  return pairs;
}

std::string changed_counts(const CaseComparison& pair) {
  Names changes;
  for (const auto& [name, column] : exact_counts) {
    std::set<std::uint64_t> old_counts;
    std::set<std::uint64_t> new_counts;
    for (const Row& row : pair.before) old_counts.insert(row.*column);
    for (const Row& row : pair.after) new_counts.insert(row.*column);
    if (old_counts != new_counts)
      changes.push_back(fmt::format("{} {} to {}", name, fmt::join(old_counts, "/"), fmt::join(new_counts, "/")));
  }
  return join(changes);
}

Sample paired_ratios(const CaseComparison& pair) {
  Sample ratios(std::min(pair.before.size(), pair.after.size()));
  for (std::size_t k = 0; k < ratios.size(); ++k)
    ratios[k] = pair.after[k].seconds / std::max(pair.before[k].seconds, 1e-12);
  return ratios;
}

void judge_paired_times(const std::vector<CaseComparison*>& pairs, double threshold) {
  using Finding = PairedJudgement::Finding;
  for (CaseComparison* pair : pairs) {
    const Sample ratios = paired_ratios(*pair);
    const PairedJudgement judged = judge_pairs(ratios, threshold, pairs.size());
    pair->verdict = judged.finding == Finding::slower   ? Verdict::slower
                    : judged.finding == Finding::faster ? Verdict::faster
                    : judged.finding == Finding::same   ? Verdict::same
                                                        : Verdict::too_noisy;
    pair->is_suspect = judged.is_suspect;
    pair->needs_more = judged.needs_more;
    // A case that looks slower gets more pairs, and fails if about four in five of them lie above the threshold.
    pair->least_caught = judged.interval.low > 0 ? (1 + threshold) * judged.ratio / quantile(ratios, 0.2) : HUGE_VAL;
    pair->note = counted(ratios.size(), "pair");
  }
}

// Settles all that needs no statistics. False if the time is still to be judged.
bool judge_without_time(CaseComparison& pair, const CompareOptions& options) {
  const bool has_both = !pair.before.empty() && !pair.after.empty();
  if (has_both && options.is_paired) {
    pair.ratio = median(paired_ratios(pair));
    pair.interval = median_interval(paired_ratios(pair));
  } else if (has_both) {
    const Sample old_times = values_of(pair.before, &Row::seconds);
    const Sample new_times = values_of(pair.after, &Row::seconds);
    pair.ratio = median(new_times) / std::max(median(old_times), 1e-12);
    pair.interval = ratio_interval(new_times, old_times);
  }
  if (worst_status(pair.after) != "ok" || worst_status(pair.before) != "ok") {
    pair.verdict = Verdict::not_ok;
    pair.note =
        worst_status(pair.after) != "ok" ? "new: " + worst_status(pair.after) : "old: " + worst_status(pair.before);
  } else if (!has_both) {
    pair.verdict = pair.after.empty() ? Verdict::only_old : Verdict::only_new;
  } else if (options.gates_counts && pair.after[0].is_deterministic() && !(pair.note = changed_counts(pair)).empty()) {
    pair.verdict = Verdict::counts_changed;
  } else if (!options.gates_time || !pair.is_successor) {
    pair.verdict = Verdict::not_gated;
    pair.note = fmt::format("speed-up {:.2f}x over {}", 1 / std::max(pair.ratio, 1e-12), pair.before[0].platform_name);
  } else {
    return false;
  }
  return true;
}

// How much slower the machine itself was, by the calibration kernel.
double machine_drift(const CaseComparison& pair) {
  const double before = median(values_of(pair.before, &Row::calibration_seconds));
  const double after = median(values_of(pair.after, &Row::calibration_seconds));
  return before > 0 && after > 0 ? after / before : 1;
}

// Drift only ever excuses a change, since a case may feel all of it or none.
double least_change(double drift, double threshold) { return std::max(1 + threshold, drift * (1 + threshold / 2)); }

void judge_times(const std::vector<CaseComparison*>& pairs, double threshold) {
  constexpr double alpha = 0.05;
  Sample p_slower;
  Sample p_faster;
  for (const CaseComparison* pair : pairs) {
    const Sample old_times = values_of(pair->before, &Row::seconds);
    const Sample new_times = values_of(pair->after, &Row::seconds);
    const double drift = machine_drift(*pair);
    p_slower.push_back(p_exceeds(new_times, old_times, least_change(drift, threshold)));
    p_faster.push_back(p_exceeds(old_times, new_times, least_change(1 / drift, threshold)));
  }
  const std::vector<bool> is_slower = holm(p_slower, alpha);
  const std::vector<bool> is_faster = holm(p_faster, alpha);
  for (std::size_t k = 0; k < pairs.size(); ++k) {
    CaseComparison& pair = *pairs[k];
    const double drift = machine_drift(pair);
    const auto is_within = [&](double centre) {
      return pair.interval.high <= centre * (1 + threshold) && pair.interval.low >= centre / (1 + threshold);
    };
    const double swing = std::max(drift, 1 / drift);
    // A time that stayed put while the machine changed may hide a change of its own.
    const bool is_same = is_within(drift) || (is_within(1) && swing <= 1 + threshold);
    const bool has_enough = std::min(pair.before.size(), pair.after.size()) >= 3;
    pair.verdict = is_slower[k]            ? Verdict::slower
                   : is_faster[k]          ? Verdict::faster
                   : has_enough && is_same ? Verdict::same
                                           : Verdict::too_noisy;
    // The best that these sample sizes could show.
    const double least_p = p_exceeds(Sample(pair.after.size(), 1), Sample(pair.before.size(), 0), 1);
    const bool has_too_few = least_p * static_cast<double>(pairs.size()) >= alpha;
    // The true ratio at which the low end of the interval would have reached the least change that counts.
    pair.least_caught = has_too_few ? HUGE_VAL : least_change(drift, threshold) * pair.ratio / pair.interval.low;
    if (pair.verdict == Verdict::too_noisy && has_too_few) {
      pair.note = "too few repetitions";
    } else if (swing > 1.05) {
      pair.note = fmt::format("the machine drifted by {:+.0f}%", 100 * (drift - 1));
    }
  }
}

}  // namespace

const std::string& name_of(Verdict verdict) {
  static const Names names = {"same",           "faster", "slower",   "too noisy", "not gated",
                              "counts changed", "not ok", "only old", "only new"};
  return names[static_cast<std::size_t>(verdict)];
}

Comparison compare_results(const Rows& before, const Rows& after, const CompareOptions& options) {
  Comparison comparison = pair_cases(before, after);
  std::vector<CaseComparison*> timed;
  for (CaseComparison& pair : comparison) {
    if (!judge_without_time(pair, options)) timed.push_back(&pair);
  }
  (options.is_paired ? judge_paired_times : judge_times)(timed, options.threshold);
  return comparison;
}

Table comparison_table(const Comparison& comparison, bool for_machines) {
  Table table{for_machines ? Names{"case", "backend", "threads", "old_seconds", "new_seconds", "ratio", "ratio_low",
                                   "ratio_high", "verdict", "note", "platform"}
                           : Names{"case", "on", "old", "new", "new/old", "95% interval", "verdict", "note"}};
  for (const CaseComparison& pair : comparison) {
    const Row& row = pair.any_row();
    const auto time = [&](const Rows& rows) -> std::string {
      const double seconds = median(values_of(rows, &Row::seconds));
      return rows.empty() ? "" : for_machines ? fmt::format("{:.6g}", seconds) : format_seconds(seconds);
    };
    const bool has_both = !pair.before.empty() && !pair.after.empty();
    const auto ratio = [&](double value) {
      return has_both && std::isfinite(value) ? fmt::format("{:.{}f}", value, for_machines ? 4 : 2) : "";
    };
    if (for_machines) {
      table.rows.push_back({row.case_name(), row.backend, std::to_string(row.threads), time(pair.before),
                            time(pair.after), ratio(pair.ratio), ratio(pair.interval.low), ratio(pair.interval.high),
                            name_of(pair.verdict), pair.note, row.platform_name});
    } else {
      table.rows.push_back(
          {row.case_name(), row.platform_name, time(pair.before), time(pair.after), ratio(pair.ratio),
           has_both && pair.interval.low > 0 ? ratio(pair.interval.low) + " to " + ratio(pair.interval.high) : "",
           name_of(pair.verdict), pair.note});
    }
  }
  return table;
}

}  // namespace ella::detail
