// Judging pairs of readings, each pair taken close together in time by two fresh processes.
//
// Only signs count: whether a pair's ratio lies above a given one or below. The evidence is the wealth of a gambler who
// starts with 1 and bets on each sign. If the odds are no better than even, the chance that it ever reaches W is at
// most 1/W (Ville's inequality). So a case may be looked at after every pair, and dropped as soon as it is clear.
#pragma once

#include <cstddef>

#include "ella/results/statistics.hpp"

namespace ella::detail {

/// The wealth after so many bets won and lost, in any order.
double evidence(std::size_t won, std::size_t lost);

/// 95% for the median ratio, at all numbers of pairs together. Below six pairs it is 0 to infinity.
Interval median_interval(Sample ratios);

struct PairedJudgement {
  enum class Finding { slower, faster, same, open };

  Finding finding;
  double ratio;
  Interval interval;
  /// Whether it looks slower, with nothing shown yet.
  bool is_suspect;
  /// Whether more pairs would be well spent on it.
  bool needs_more;
};

/// A case is the same once it is shown to be less than this much slower: 25% for a threshold of 10%.
inline double margin_for(double threshold) { return 2.5 * threshold; }

/// For the ratios new over old of one among `cases` cases. The chance that any is wrongly found slower is at most 1%.
PairedJudgement judge_pairs(const Sample& ratios, double threshold, std::size_t cases);

}  // namespace ella::detail
