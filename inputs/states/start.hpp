// Start states. They are stated as values, so that every algorithm of a problem meets the same one.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "ella/inputs/states/values.hpp"

namespace ella::detail {

/// Auxiliary variables are at rest for `values`, and then the faults strike.
struct Start {
  std::vector<Value> values;
  std::vector<Fault> faults;
};

struct StartSpec {
  /// `repair` is `corrupt` with the algorithm told which nodes changed.
  /// `clean` stands for `empty` or `full` until the problem is known.
  enum class Kind { empty, full, clean, random, corrupt, repair, file, churn };

  Kind kind = Kind::empty;
  std::uint64_t faults = 0;
  std::string path;
  /// What results call it.
  std::string name = "empty";
  /// A churn is so many batches of so many changes.
  std::uint64_t changes = 0;
  std::uint64_t batches = 1;

  /// A keyword, or else a solution file relative to `folder`.
  static StartSpec parse(const std::string& text, const std::string& folder = "");
};

/// Every value is 1.
std::vector<Value> full_values(Node nodes);
Fault draw_fault(Node node, std::uint64_t seed, const std::function<Value(Node, Dice&)>& draw);
/// `count` distinct nodes, ascending, each with the value that `draw` gives it.
std::vector<Fault> draw_faults(Node nodes, std::uint64_t count, std::uint64_t seed,
                               const std::function<Value(Node, Dice&)>& draw);

}  // namespace ella::detail
