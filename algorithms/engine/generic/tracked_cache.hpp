// What the tracked kernel keeps for each node: the counts of its neighbours, and its status.
#pragma once

#include "ella/algorithms/engine/generic/rule_view.hpp"

namespace ella::detail {

/// In place of a status that must be worked out again. A true status of this value is simply never kept.
inline constexpr std::uint8_t unknown_status = 255;

/// What the count of j gains when its neighbour i goes from `old` to `now`: 1, 0, or -1 wrapped round.
template <class Rules>
ELLA_INLINE Node change_of_count(int counter, Node i, typename Rules::State old, typename Rules::State now, Node j) {
  return Node{Rules::counts(counter, now, i, j)} - Node{Rules::counts(counter, old, i, j)};
}

/// No guard counts past 2.
ELLA_INLINE bool guards_can_tell(Node count, Node change) { return change != 0 && smaller(count, count + change) < 2; }

/// What a move tells the neighbours. Less will do where the kernel is about to rebuild the rest.
enum class Notice { none, counts, counts_and_statuses };

/// Counts change by atomic adds, one for each change of a state, so they are exact whenever no thread runs. Statuses
/// are plain bytes, and a race may leave an old one. So async forgets them all before it ends a run.
template <class Rules>
struct TrackedCache {
  using State = typename Rules::State;
  static constexpr bool is_cached = true;
  static constexpr bool has_counters = Rules::counters > 0;
  State* states;
  Node* counts;
  std::uint8_t* statuses;

  ELLA_INLINE State operator()(Node j) const { return load(&states[j]); }
  ELLA_INLINE Node* count_at(int counter, Node i) const { return &counts[std::size_t{i} * Rules::counters + counter]; }
  ELLA_INLINE Node count(int counter, Node i) const { return load(count_at(counter, i)); }

  /// For a guard. From counts a status costs next to nothing, so only one that scans a row is looked up.
  template <class View>
  ELLA_INLINE std::uint8_t status(const View& view, Node j) const {
    if constexpr (has_counters) {
      return Rules::status(view, j);
    } else {
      return kept_status(view, j);
    }
  }

  template <class View>
  ELLA_INLINE std::uint8_t kept_status(const View& view, Node j) const {
    std::uint8_t status = load(&statuses[j]);
    if (status == unknown_status) store(&statuses[j], status = Rules::status(view, j));
    return status;
  }

  /// What `announce` will touch.
  ELLA_INLINE void prefetch_neighbours(Neighbours row) const {
    for (Node k = 0; k < smaller<Node>(row.size(), 64) && !is_device_code; ++k) {
      prefetch(has_counters ? static_cast<const void*>(count_at(0, row[k])) : &states[row[k]]);
      if (!has_counters) prefetch(&statuses[row[k]]);
    }
  }

  /// Adds to the counts of j. True if a guard could tell.
  ELLA_INLINE bool recount(Node i, State old, State now, Node j) const {
    bool can_tell = false;
    for (int counter = 0; counter < Rules::counters; ++counter) {
      const Node change = change_of_count<Rules>(counter, i, old, now, j);
      if (change != 0) can_tell |= guards_can_tell(fetch_add(count_at(counter, j), change), change);
    }
    return can_tell;
  }

  /// Tells the neighbours that i went from `old` to `now`, as far as `notice` says.
  template <class View>
  ELLA_INLINE void announce(const View& view, Neighbours row, Node i, State old, State now, Notice notice,
                            Lanes lanes) const {
    if (notice == Notice::none) return;
    if constexpr (has_counters) {
      if (!Rules::is_counted(old) && !Rules::is_counted(now)) return;
      prefetch_neighbours(row);
      if (notice == Notice::counts) return lanes.each(row, [&](Node j) { recount(i, old, now, j); });
      // Node i is unknown anyway, and choosing the address spares a branch that would often be missed.
      lanes.each(row, [&](Node j) { store(&statuses[recount(i, old, now, j) ? j : i], unknown_status); });
    } else {
      lanes.each(row, [&](Node j) {
        const std::uint8_t status = load(&statuses[j]);
        if (status != unknown_status && Rules::may_change_status(view, j, status, old, now))
          store(&statuses[j], unknown_status);
      });
    }
  }
};

}  // namespace ella::detail
