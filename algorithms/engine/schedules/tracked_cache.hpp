// What the tracked kernel keeps for each node: the counts of its neighbours, and its status.
#pragma once

#include "ella/algorithms/engine/schedules/rule_view.hpp"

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

/// Fills the counts from the states.
template <class Rules>
class CountBuilder {
 public:
  explicit CountBuilder(const Launcher& launcher)
      : launcher_(launcher), counted_("ella::tracked::counted", Rules::counters > 0 ? launcher.words() : 0) {}

  /// Finds the nodes that add to a count. True if there are so many that two turn up early in most rows.
  bool survey(const typename Rules::State* states) {
    Word* counted = counted_.data();
    size_ = launcher_.over_words(
        "ella::tracked::find_counted", KOKKOS_LAMBDA(std::size_t word) {
          Word bits = 0;
          for (std::size_t k = 0; k < 64; ++k) bits |= Word{Rules::is_counted(states[word * 64 + k])} << k;
          return Count(count_bits(counted[word] = bits));
        });
    const bool are_rows_long = launcher_.steps_for(1) > steps_of_a_short_row;
    return are_rows_long && size_ > launcher_.graph().nodes / nodes_per_counted_when_crowded;
  }

  /// After `survey`. Few counted nodes push; many are better pulled, without atomics. Capped counts may stop at 2: they
  /// serve the guards for one round, but cannot be kept up to date.
  void build(const TrackedCache<Rules>& cache, bool is_capped) const {
    const KernelGraph graph = launcher_.graph();
    if (size_ <= graph.nodes / nodes_per_counted_to_pull) return push(cache);
    const Node enough = is_capped ? 2 : no_node;
    launcher_.over_all_nodes(
        "ella::tracked::pull_counts", KOKKOS_LAMBDA(Node i, Lanes lanes) {
          const Neighbours row = graph.neighbours(i);
          for (int counter = 0; counter < Rules::counters; ++counter) {
            const auto adds = [&](Node j) { return Node{Rules::counts(counter, cache.states[j], j, i)}; };
            Node count = lanes.is_team() ? static_cast<Node>(lanes.sum(row, adds)) : 0;
            const Node* j = lanes.is_team() ? row.last : row.first;
            for (; row.last - j >= 4 && count < enough; j += 4)
              count += adds(j[0]) + adds(j[1]) + adds(j[2]) + adds(j[3]);
            for (; j != row.last && count < enough; ++j) count += adds(*j);
            lanes.write([&] { *cache.count_at(counter, i) = count; });
          }
          return Count{0};
        });
  }

  void push(const TrackedCache<Rules>& cache) const {
    const KernelGraph graph = launcher_.graph();
    launcher_.fill(cache.counts, std::size_t{graph.nodes} * Rules::counters, Node{0});
    launcher_.over_nodes(
        "ella::tracked::push_counts", NodeBits{counted_.data()}, size_, KOKKOS_LAMBDA(Node i, Lanes lanes) {
          const auto state = cache.states[i];
          cache.prefetch_neighbours(graph.neighbours(i));
          lanes.each(graph.neighbours(i), [&](Node j) { cache.recount(i, 0, state, j); });
          return Count{0};
        });
  }

 private:
  static constexpr Offset steps_of_a_short_row = 16;
  static constexpr Node nodes_per_counted_when_crowded = 4;
  /// An atomic add costs about as much as this many reads.
  static constexpr Node nodes_per_counted_to_pull = 8;

  const Launcher& launcher_;
  Array<Word> counted_;
  Count size_ = 0;
};

}  // namespace ella::detail
