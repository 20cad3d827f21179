// One sweep of the tracked kernel: the guards of the nodes whose status is not 0, in a given order. Async and lockstep
// share it, and differ only in whether a move is made at once.
#pragma once

#include <algorithm>
#include <atomic>
#include <utility>

#include "ella/algorithms/engine/generic/tracked_cache.hpp"

namespace ella::detail {

/// Moves that wait for the end of the round.
template <class Rules>
struct Proposals {
  using State = typename Rules::State;
  using Kept = std::conditional_t<Rules::writes_others, Move<State>, State>;
  Kept* moves;
  std::uint8_t* is_enabled;

  ELLA_INLINE void keep(Node i, const Move<State>& move) const {
    is_enabled[i] = move.is_enabled() ? 1 : 0;
    if constexpr (Rules::writes_others) {
      moves[i] = move;
    } else {
      moves[i] = move.states[0];
    }
  }
  ELLA_INLINE Move<State> of(Node i) const {
    if constexpr (Rules::writes_others) {
      return moves[i];
    } else {
      return Move<State>().set(i, moves[i]);
    }
  }
};

/// The nodes whose byte is not 0, as a set.
struct FlaggedNodes {
  const std::uint8_t* flags;

  ELLA_INLINE Word word(std::size_t index) const { return nonzero_bytes(flags, index); }
};

/// Positions that a worker takes at a time. Async workers that are far apart act on each other's unfinished work.
inline constexpr std::size_t most_positions = 2048;

template <class Rules>
struct TrackedSweep {
  using State = typename Rules::State;
  using View = RuleView<Rules, TrackedCache<Rules>>;

  KernelNetwork graph;
  TrackedCache<Rules> cache;
  Proposals<Rules> proposals;
  NodeOrder order;
  Deadline deadline;
  bool moves_at_once;
  /// Whether to evaluate every guard, whatever the status says.
  bool is_full_check = false;
  Notice notice = Notice::counts_and_statuses;

  ELLA_INLINE View make_view() const { return {graph, cache, deadline}; }

  ELLA_INLINE void write(const View& view, Node i, State now, Lanes lanes) const {
    const auto old = static_cast<State>(lanes.once([&] {
      store(&cache.statuses[i], unknown_status);
      // Two moves may write one node, and each must announce the state that it replaced.
      const State replaced = Rules::writes_others ? exchange(&cache.states[i], now) : load(&cache.states[i]);
      if (!Rules::writes_others) store(&cache.states[i], now);
      return Word{replaced};
    }));
    cache.announce(view, graph.neighbours(i), i, old, now, notice, lanes);
  }

  ELLA_INLINE void apply(const View& view, const Move<State>& move, Lanes lanes) const {
    write(view, move.nodes[0], move.states[0], lanes);
    if (Rules::writes_others && move.writes > 1) write(view, move.nodes[1], move.states[1], lanes);
    if (Rules::writes_others && move.writes > 2) write(view, move.nodes[2], move.states[2], lanes);
  }

  /// Whether the neighbours must be told of the move that i proposes.
  ELLA_INLINE bool is_heard(Node i) const {
    return Rules::counters == 0 ||
           Node{Rules::is_counted(cache.states[i])} + Node{Rules::is_counted(proposals.of(i).states[0])} > 0;
  }

  /// Returns 1 if the node is enabled.
  ELLA_INLINE Count propose(const View& view, Node i) const {
    const Move<State> move = Rules::step(view, i);
    if (view.has_expired()) return gave_up;
    proposals.keep(i, move);
    return move.is_enabled() ? 1 : 0;
  }

  /// In the wide shape. One lane evaluates a hub's guard, and all of them announce its move.
  ELLA_INLINE Count operator()(Node i, Lanes lanes) const {
    const View view = make_view();
    const Count enabled = lanes.once([&]() -> Count {
      if (!is_full_check && cache.kept_status(view, i) == 0) return 0;
      return deadline.has_passed() ? gave_up : propose(view, i);
    });
    if (enabled == 1 && moves_at_once) apply(view, proposals.of(i), lanes);
    return enabled;
  }

  /// On a CPU. The active nodes are gathered first, so that their rows can be fetched ahead.
  Count visit_positions(Node begin, Node end, std::atomic<Count>& all_active) const {
    const View view = make_view();
    Node active[most_positions + 3 * ahead];  // NOLINT(modernize-avoid-c-arrays)
    const Node size = gather(view, begin, end, active);
    if (size == 0 && !is_full_check) return 0;
    if (deadline.has_passed()) return gave_up;
    all_active.fetch_add(size, std::memory_order_relaxed);
    std::fill_n(active + size, 3 * ahead, order(begin));  // So that fetching ahead needs no test.
    for (Node k = 0; k < smaller(size, 3 * ahead); ++k) prefetch(graph.offset_address(active[k]));
    for (Node k = 0; k < smaller(size, ahead); ++k) prefetch_row(graph, active[k]);
    return moves_at_once ? move_in_order(view, begin, end, active, size) : propose_listed(view, active, size);
  }

 private:
  static constexpr Node ahead = 8;

  void fetch_ahead(const Node* listed) const {
    prefetch(graph.offset_address(listed[3 * ahead]));
    prefetch_row(graph, listed[ahead]);
  }

  Count propose_listed(const View& view, const Node* active, Node size) const {
    Count enabled = 0;
    for (Node k = 0; k < size && enabled < gave_up; ++k) {
      fetch_ahead(active + k);
      if (TrackedCache<Rules>::has_counters || cache.kept_status(view, active[k]) != 0)
        enabled += propose(view, active[k]);
    }
    return enabled;
  }

  // A move may wake a node that the list lacks, and the sweep must not pass that by. So this reads every status again.
  Count move_in_order(const View& view, Node begin, Node end, const Node* active, Node size) const {
    Count moves = 0;
    for (Node position = begin, next = 0; position < end; ++position) {
      const Node i = order(position);
      if (next < size && i == active[next]) {
        fetch_ahead(active + next);
        if (2 * moves > next) cache.prefetch_neighbours(graph.neighbours(active[next + 2]));
        ++next;
      }
      if (!is_full_check && cache.status(view, i) == 0) continue;
      const Move<State> move = Rules::step(view, i);
      if (view.has_expired()) return moves + gave_up;
      if (move.is_enabled()) apply(view, move, Lanes()), ++moves;
    }
    return moves;
  }

  // Those of `nodes` in one word whose status is not 0. One that scans a row stays unknown until the row is fetched.
  Word active_in_word(const View& view, std::size_t word, Word nodes) const {
    Word bits = nodes & nonzero_bytes(cache.statuses, word);
    if constexpr (TrackedCache<Rules>::has_counters) {
      for (Word left = std::exchange(bits, 0); left != 0; left &= left - 1) {
        const auto i = static_cast<Node>(word * 64) + static_cast<Node>(lowest_bit(left));
        bits |= Word{cache.kept_status(view, i) != 0} << (i % 64);
      }
    }
    return bits;
  }

  // Lists the active nodes in order, and returns how many there are.
  Node gather(const View& view, Node begin, Node end, Node* active) const {
    Node size = 0;
    if (order.list != nullptr) {
      for (Node position = begin; position < end; ++position) {
        const Node i = order(position);
        if (load(&cache.statuses[i]) == 0) continue;
        if (!TrackedCache<Rules>::has_counters || cache.kept_status(view, i) != 0) active[size++] = i;
      }
      return size;
    }
    const Node lowest = smaller(order(begin), order(end - 1));
    const Node limit = lowest + (end - begin);
    for (std::size_t word = lowest / 64; word < words_for(limit); ++word) {
      const Word in_range = existing_nodes(word, limit) & ~(word == lowest / 64 ? bit_of(lowest) - 1 : 0);
      for (Word left = active_in_word(view, word, in_range); left != 0; left &= left - 1)
        active[size++] = static_cast<Node>(word * 64) + static_cast<Node>(lowest_bit(left));
    }
    if (order.step != 1) std::reverse(active, active + size);
    return size;
  }
};

}  // namespace ella::detail
