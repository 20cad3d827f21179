// One sweep of the tracked kernel: the guards of the nodes whose status is not 0, in a given order. Async and lockstep
// share it, and differ only in whether a move is made at once.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <utility>

#include "ella/algorithms/engine/containers/byte_flags.hpp"
#include "ella/algorithms/engine/generic/tracked_cache.hpp"

namespace ella::detail {

/// What a move tells the neighbours. Less will do where the kernel is about to rebuild the rest.
enum class Notice { none, counts, counts_and_statuses };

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
      cache.forget_status(i);
      // Two moves may write one node, and each must announce the state that it replaced.
      const State replaced = Rules::writes_others ? exchange(&cache.states[i], now) : load(&cache.states[i]);
      if (!Rules::writes_others) store(&cache.states[i], now);
      return Word{replaced};
    }));
    announce(view, {i, old, now}, lanes);
  }

  ELLA_INLINE void announce(const View& view, const StateChange<State>& change, Lanes lanes) const {
    if (notice == Notice::none || !cache.may_be_noticed(change)) return;
    const Neighbours row = graph.neighbours(change.id);
    if constexpr (Rules::counters > 0) {
      cache.prefetch_neighbours(row);
      if (notice == Notice::counts) return lanes.each(row, [&](Node j) { cache.recount(change, j, j); });
      // The node that moved is unknown anyway, and choosing the address spares a branch that would often be missed.
      lanes.each(row, [&](Node j) { cache.forget_status(cache.recount(change, j, j) ? j : change.id); });
    } else {
      lanes.each(row, [&](Node j) {
        if (cache.notices(view, change, j, j)) cache.forget_status(j);
      });
    }
  }

  ELLA_INLINE void apply(const View& view, const Move<State>& move, Lanes lanes) const {
    write(view, move.nodes[0], move.states[0], lanes);
    if (Rules::writes_others && move.writes > 1) write(view, move.nodes[1], move.states[1], lanes);
    if (Rules::writes_others && move.writes > 2) write(view, move.nodes[2], move.states[2], lanes);
  }

  /// Whether the neighbours must be told of the move that i proposes.
  ELLA_INLINE bool is_announced(Node i) const {
    return Rules::counters == 0 ||
           Node{Rules::is_counted(cache.states[i])} + Node{Rules::is_counted(proposals.of(i).states[0])} > 0;
  }

  /// True if the node is enabled, and the time has not run out.
  ELLA_INLINE bool propose(const View& view, Node i) const {
    const Move<State> move = Rules::step(view, i);
    if (view.has_expired()) return false;
    proposals.keep(i, move);
    return move.is_enabled();
  }

  /// In the wide shape. One lane evaluates a hub's guard, and all of them announce its move.
  ELLA_INLINE Count operator()(Node i, Lanes lanes) const {
    const View view = make_view();
    const Moves enabled = Moves::unpack(lanes.once([&]() -> Count {
      if (!is_full_check && cache.kept_status(view, i) == 0) return 0;
      if (deadline.has_passed()) return Moves::cut_short().packed();
      const bool is_enabled = propose(view, i);
      return Moves{is_enabled, view.has_expired()}.packed();
    }));
    if (enabled.count > 0 && moves_at_once) apply(view, proposals.of(i), lanes);
    return enabled.packed();
  }

  /// On a CPU. The active nodes are gathered first, so that their rows can be fetched ahead.
  Moves visit_positions(Node begin, Node end, std::atomic<Count>& all_active) const {
    const View view = make_view();
    std::array<Node, most_positions + 1> active;
    const Node size = gather(view, begin, end, active.data());
    if (size == 0 && !is_full_check) return {};
    if (deadline.has_passed()) return Moves::cut_short();
    all_active.fetch_add(size, std::memory_order_relaxed);
    active[size] = order(end - 1);
    const Count enabled = moves_at_once ? move_in_order(view, begin, end, active.data(), size + 1)
                                        : propose_listed(view, active.data(), size);
    return {enabled, view.has_expired()};
  }

 private:
  Count propose_listed(const View& view, const Node* active, Node size) const {
    return visit_listed(graph, active, 0, size, [&](Node i) -> Count {
      return (Rules::counters > 0 || cache.kept_status(view, i) != 0) && propose(view, i);
    });
  }

  // A move may wake a node that the list lacks, and the sweep must not pass that by. So on its way to each listed node
  // this reads every status again. The list must end with the last position's node.
  Count move_in_order(const View& view, Node position, Node end, const Node* active, Node size) const {
    Count moves = 0;
    const auto sweep_up_to = [&](std::size_t k) {
      if (2 * moves > k && k + 2 < size) cache.prefetch_neighbours(graph.neighbours(active[k + 2]));
      for (Node i = no_node; i != active[k] && position < end;) {
        i = order(position++);
        if (!is_full_check && cache.status(view, i) == 0) continue;
        const Move<State> move = Rules::step(view, i);
        if (move.is_enabled() && !view.has_expired()) apply(view, move, Lanes()), ++moves;
      }
    };
    for_each_listed(graph, active, 1, 0, size, sweep_up_to);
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
      const Word in_range = nodes_between(word, lowest, limit);
      for (Word left = active_in_word(view, word, in_range); left != 0; left &= left - 1)
        active[size++] = static_cast<Node>(word * 64) + static_cast<Node>(lowest_bit(left));
    }
    if (order.step != 1) std::reverse(active, active + size);
    return size;
  }
};

}  // namespace ella::detail
