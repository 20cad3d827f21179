// Two sets of results side by side. docs/regressions.md gives the method.
#pragma once

#include <string>
#include <vector>

#include "ella/results/statistics.hpp"
#include "ella/results/table.hpp"

namespace ella::detail {

enum class Verdict { same, faster, slower, too_noisy, not_gated, counts_changed, not_ok, only_old, only_new };

const std::string& name_of(Verdict verdict);

struct CaseComparison {
  /// Either is empty if only the other side has the case.
  Rows before;
  Rows after;
  Verdict verdict = Verdict::same;
  /// Of the median times, after over before.
  double ratio = 0;
  Interval interval{0, 0};
  std::string note{};
  /// The least slowdown that its readings would have shown, as a ratio. 0 unless its time was judged.
  double least_caught = 0;
  /// For pairs, as in PairedJudgement.
  bool is_suspect = false;
  bool needs_more = false;
  /// Whether the new side takes the old one's place on its machine, so that a longer time is a regression.
  bool is_successor = false;

  const Row& any_row() const { return (after.empty() ? before : after)[0]; }

  bool is_finding() const {
    return verdict == Verdict::slower || verdict == Verdict::counts_changed || verdict == Verdict::not_ok;
  }
};

struct CompareOptions {
  /// The smallest change of time that counts.
  double threshold = 0.10;
  bool gates_time = true;
  /// Whether the k-th rows of a case on the two sides were taken together.
  bool is_paired = false;
  /// Otherwise a case whose counts have changed is judged by its time like any other.
  bool gates_counts = true;
};

using Comparison = std::vector<CaseComparison>;

Comparison compare_results(const Rows& before, const Rows& after, const CompareOptions& options);
/// `for_machines` gives bare numbers, each in a column of its own.
Table comparison_table(const Comparison& comparison, bool for_machines);

}  // namespace ella::detail
