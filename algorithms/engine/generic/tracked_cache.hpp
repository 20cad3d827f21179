// What is kept for each node of a rule set: the counts of its neighbours, and its status. The tracked kernel, its
// dynamic solver and the engine for ranks all stand on this, and differ in their access to it.
#pragma once

#include "ella/algorithms/engine/generic/rule_view.hpp"

namespace ella::detail {

/// In place of a status that must be worked out again. A true status of this value is simply never kept.
inline constexpr std::uint8_t unknown_status = 255;

/// The node with this id goes from `old` to `now`.
template <class State>
struct StateChange {
  Node id;
  State old;
  State now;
};

/// What that adds to the count of its neighbour `to`: 1, 0, or -1 wrapped round.
template <class Rules>
ELLA_INLINE Node change_of_count(int counter, const StateChange<typename Rules::State>& change, Node to) {
  return Node{Rules::counts(counter, change.now, change.id, to)} -
         Node{Rules::counts(counter, change.old, change.id, to)};
}

/// No guard counts past 2.
ELLA_INLINE bool guards_can_tell(Node count, Node change) { return change != 0 && smaller(count, count + change) < 2; }

/// Threads share the cache. Counts change by atomic adds, one for each change of a state, so they are exact whenever no
/// thread runs. A race may leave an old status, so async forgets them all before it ends a run.
struct SharedAccess {
  ELLA_INLINE static bool has_races() { return true; }
  /// Whether a kept status may rule out that a neighbour's move matters.
  ELLA_INLINE static bool trusts_statuses() { return true; }
  template <class State>
  ELLA_INLINE static State read(const State* state) {
    return load(state);
  }
};

/// The arrays are indexed by a node's place, and the rules are given its id. Only on ranks do the two differ.
template <class Rules, class Access = SharedAccess>
struct TrackedCache {
  using State = typename Rules::State;
  using Change = StateChange<State>;
  static constexpr bool is_cached = true;
  static constexpr bool has_counters = Rules::counters > 0;
  State* states;
  Node* counts;
  std::uint8_t* statuses;
  Access access{};

  ELLA_INLINE State operator()(Node i) const { return access.read(&states[i]); }
  ELLA_INLINE Node* count_at(int counter, Node i) const { return &counts[std::size_t{i} * Rules::counters + counter]; }
  ELLA_INLINE Node count(int counter, Node i) const { return load(count_at(counter, i)); }

  /// For a guard. From counts a status costs next to nothing, so only one that scans a row is looked up.
  template <class View>
  ELLA_INLINE std::uint8_t status(const View& view, Node i, Node id) const {
    if constexpr (has_counters) {
      return Rules::status(view, id);
    } else {
      return kept_status(view, i, id);
    }
  }
  template <class View>
  ELLA_INLINE std::uint8_t status(const View& view, Node i) const {
    return status(view, i, i);
  }

  template <class View>
  ELLA_INLINE std::uint8_t kept_status(const View& view, Node i, Node id) const {
    std::uint8_t kept = load(&statuses[i]);
    if (kept == unknown_status) store(&statuses[i], kept = Rules::status(view, id));
    return kept;
  }
  template <class View>
  ELLA_INLINE std::uint8_t kept_status(const View& view, Node i) const {
    return kept_status(view, i, i);
  }
  ELLA_INLINE void forget_status(Node i) const { store(&statuses[i], unknown_status); }

  /// Node i counts its own neighbours, without atomics. It may stop at `enough`.
  ELLA_INLINE void count_afresh(Node i, Neighbours row, Node enough = no_node, Lanes lanes = Lanes()) const {
    for (int counter = 0; counter < Rules::counters; ++counter) {
      const auto adds = [&](Node j) { return Node{Rules::counts(counter, states[j], j, i)}; };
      Node sum = lanes.is_team() ? static_cast<Node>(lanes.sum(row, adds)) : 0;
      const Node* j = lanes.is_team() ? row.last : row.first;
      for (; row.last - j >= 4 && sum < enough; j += 4) sum += adds(j[0]) + adds(j[1]) + adds(j[2]) + adds(j[3]);
      for (; j != row.last && sum < enough; ++j) sum += adds(*j);
      lanes.write([&] { *count_at(counter, i) = sum; });
    }
  }

  /// False if no neighbour can notice the change, so that the row need not be read.
  ELLA_INLINE static bool may_be_noticed(const Change& change) {
    return !has_counters || Rules::is_counted(change.old) || Rules::is_counted(change.now);
  }

  /// What `notices` will touch.
  ELLA_INLINE void prefetch_neighbours(Neighbours row) const {
    if (has_counters) return prefetch_entries(counts, row, Rules::counters);
    prefetch_entries(states, row), prefetch_entries(statuses, row);
  }

  /// Adds a neighbour's change to the counts of j. True if a guard could tell.
  ELLA_INLINE bool recount(const Change& change, Node j, Node id) const {
    bool can_tell = false;
    for (int counter = 0; counter < Rules::counters; ++counter) {
      const Node gain = change_of_count<Rules>(counter, change, id);
      if (gain != 0) can_tell |= guards_can_tell(add_to(count_at(counter, j), gain, access.has_races()), gain);
    }
    return can_tell;
  }

  /// Tells j of a neighbour's change. True if its status must be worked out again.
  template <class View>
  ELLA_INLINE bool notices(const View& view, const Change& change, Node j, Node id) const {
    if constexpr (has_counters) {
      return recount(change, j, id);
    } else {
      if (!access.trusts_statuses()) return true;
      const std::uint8_t kept = load(&statuses[j]);
      return kept != unknown_status && Rules::may_change_status(view, id, kept, change.old, change.now);
    }
  }
};

}  // namespace ella::detail
