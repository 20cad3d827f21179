#pragma once

#include <functional>
#include <string>
#include <vector>

#include "ella/algorithms/engine/model/rules.hpp"

namespace ella::detail {

/// A rule set's own code, behind states widened to 32 bits, for the model checker.
struct RuleModel {
  using State = std::uint32_t;
  static constexpr Node most_nodes = 24;

  std::function<Move<State>(const Network&, const State*, Node)> step;
  std::function<std::vector<State>(const Network&, Node)> states;
  std::function<State(const Network&, const Value*, Node)> at_rest;
  std::function<Value(State)> value;
  std::function<std::string(State)> show;
  bool writes_others = false;
  int rest_radius = -1;
  /// Empty for rules that end by falling silent.
  std::function<bool(const Network&, const State*)> is_legitimate;

  /// What the tracked kernel relies on. These are empty for rules without a `status`.
  std::function<std::uint8_t(const Network&, const State*, Node)> status;
  /// Whether the kernel would look at node j again, in these states and with this status, if node i took a new state.
  std::function<bool(const Network&, const State*, Node j, std::uint8_t status, Node i, State)> notices;
  /// Whether node i, in this state, adds to a count although the kernel takes it to add to none.
  std::function<bool(const Network&, Node i, State)> counts_unseen;
};

}  // namespace ella::detail
