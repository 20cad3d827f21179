// The verifiers. Each is written from its problem's definition, and shares no logic with any algorithm.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "ella/algorithms/engine/problem.hpp"
#include "ella/inputs/states/services.hpp"

namespace ella::detail {

struct Violation {
  /// False if the state is feasible, and only not optimal.
  bool is_infeasible;
  /// With {0} for `node`, {1} for `second` and {2} for `third`.
  const char* pattern;
  Node node;
  Node second = 0;
  Node third = 0;

  std::string describe(const std::function<std::string(Node)>& label) const;
  /// With the paper's ids, from 1.
  std::string describe() const;
};

/// Nothing if the values are an optimal state. Any fault of feasibility comes before those of optimality.
std::optional<Violation> find_violation(Problem problem, const Adjacency& graph, const ServiceSets& services,
                                        const Value* values);

/// For a minimal dominating set: a node that can replace two members.
std::optional<Violation> find_replaceable_pair(const Adjacency& graph, const Value* values);

/// The number of members, or of distinct colours.
std::uint64_t solution_size(Problem problem, const std::vector<Value>& values);

}  // namespace ella::detail
