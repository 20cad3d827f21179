// Which instances a check takes.
#pragma once

#include <functional>

#include "ella/harness/check/check.hpp"

namespace ella::detail {

/// Instances of one size and sort, numbered from the simplest.
struct Batch {
  Node nodes;
  std::string description;
  double count;
  std::function<SmallInstance(std::uint64_t)> make;
};

/// They refer to both arguments. Throws InputError if they would take too long, or if there are none.
std::vector<Batch> plan_batches(const Algorithm& algorithm, const CheckOptions& options);

}  // namespace ella::detail
