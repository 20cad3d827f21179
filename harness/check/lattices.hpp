#pragma once

#include <string>
#include <vector>

#include "ella/harness/check/check.hpp"

namespace ella::detail {

/// The feasible states of one instance, joined by single moves: the paper's Figure 1.
struct Lattices {
  struct Arrow {
    std::size_t from;
    std::size_t to;
    Node mover;
  };

  std::vector<GlobalState> states;
  std::vector<Arrow> arrows;
  /// For each state, the number of its connected part.
  std::vector<std::size_t> parts;
  std::size_t count = 0;

  /// Each part as a cluster, with its final state on top.
  std::string dot(const RuleModel& model) const;
};

/// Throws InputError if there are too many states to draw.
Lattices induce_lattices(const Algorithm& algorithm, const SmallInstance& instance);

}  // namespace ella::detail
