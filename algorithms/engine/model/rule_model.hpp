#pragma once

#include <functional>
#include <string>
#include <vector>

#include "ella/algorithms/engine/model/rules.hpp"

namespace ella::detail {

/// Lists what a guard reads, each once: the state of node j as j, and its status as n + j.
struct ReadLog {
  /// For each of those, the stamp of the last log that listed it.
  std::uint32_t* stamps;
  std::uint32_t stamp;
  Node* cells;
  std::size_t size = 0;

  ELLA_INLINE void note(Node cell) {
    if (stamps[cell] != stamp) stamps[cell] = stamp, cells[size++] = cell;
  }
};

/// What a caller gives a guard beside the states, and what it watches.
struct GuardProbe {
  Word dice_key = 0;
  DiceScript* script = nullptr;
  ReadLog* reads = nullptr;
  /// On the host's clock. After it, a guard's answer means nothing.
  std::uint64_t deadline = UINT64_MAX;
  /// If not null, `g.status` looks here.
  const std::uint8_t* statuses = nullptr;
};

/// A rule set's own code behind wide states, for the model checker and the seeded daemons.
struct RuleModel {
  using State = WideState;
  /// For the checker.
  static constexpr Node most_nodes = 24;

  Move<State> (*probe_step)(const Network&, const State*, Node, const GuardProbe&) = nullptr;
  std::vector<State> (*states)(const Network&, Node) = nullptr;
  State (*without_neighbour)(State, Node) = nullptr;
  std::function<State(const Network&, const Value*, Node)> at_rest;
  std::function<Value(State)> value;
  std::function<std::string(State)> show;
  bool writes_others = false, may_rest = false, throws_dice = false;
  int rest_radius = -1;
  std::size_t state_bytes = 0;
  /// Null for rules that end by falling silent.
  bool (*is_legitimate)(const Network&, const State*, const GuardProbe&) = nullptr;

  /// What the tracked kernel relies on. These are null for rules without a `status`.
  std::uint8_t (*probe_status)(const Network&, const State*, Node, const GuardProbe&) = nullptr;
  /// Whether the kernel would look at node j again, in these states and with this status, if node i took a new state.
  bool (*notices)(const Network&, const State*, Node j, std::uint8_t status, Node i, State) = nullptr;
  /// Whether node i, in this state, adds to a count although the kernel takes it to add to none.
  bool (*counts_unseen)(const Network&, Node i, State) = nullptr;

  Move<State> step(const Network& graph, const State* all, Node i) const { return probe_step(graph, all, i, {}); }
  std::uint8_t status(const Network& graph, const State* all, Node i) const { return probe_status(graph, all, i, {}); }
};

}  // namespace ella::detail
