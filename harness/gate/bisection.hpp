// The search for the commits that made cases slower. It knows nothing of git, or of how two commits are compared.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "ella/results/compare.hpp"

namespace ella::detail {

/// The commits of one line of history are numbered from the good one, 0, to the bad one.
struct BisectionTools {
  /// False for a commit that is to be skipped.
  std::function<bool(std::size_t commit)> is_usable;
  /// By the paired test.
  std::function<Comparison(std::size_t older, std::size_t newer, const Names& cases)> compare;
};

/// Any commits between these two were skipped.
struct Culprit {
  std::size_t before, after;
  /// Of those two, for the cases that became slower.
  Comparison cases;
};

/// `slower` compares commit 0 with `last`. A case is followed into each half that has slowed it, so there may be
/// several culprits, the oldest first; or none, if small changes have added up.
std::vector<Culprit> find_culprits(const Comparison& slower, std::size_t last, const BisectionTools& tools);

}  // namespace ella::detail
