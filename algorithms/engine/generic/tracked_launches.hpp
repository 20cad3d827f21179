// The kernels that the tracked engine launches, beside its sweep.
#pragma once

#include "ella/algorithms/engine/generic/direct.hpp"
#include "ella/algorithms/engine/generic/tracked_sweep.hpp"

namespace ella::detail {

/// Finds the nodes that add to a count, and returns their number.
template <class Rules>
struct FindCounted {
  const typename Rules::State* states;
  Word* counted;

  ELLA_INLINE Count operator()(std::size_t word) const {
    Word bits = 0;
    for (std::size_t k = 0; k < 64; ++k) bits |= Word{Rules::is_counted(states[word * 64 + k])} << k;
    return Count(count_bits(counted[word] = bits));
  }
};

template <class Rules>
struct PullCounts {
  KernelGraph graph;
  TrackedCache<Rules> cache;
  Node enough;

  ELLA_INLINE Count operator()(Node i, Lanes lanes) const {
    cache.count_afresh(i, graph.neighbours(i), enough, lanes);
    return 0;
  }
};

/// A counted node adds itself to its neighbours' counts.
template <class Rules>
struct PushCounts {
  KernelGraph graph;
  TrackedCache<Rules> cache;

  ELLA_INLINE Count operator()(Node i, Lanes lanes) const {
    const StateChange<typename Rules::State> change{i, 0, cache.states[i]};
    cache.prefetch_neighbours(graph.neighbours(i));
    lanes.each(graph.neighbours(i), [&](Node j) { cache.recount(change, j, j); });
    return 0;
  }
};

/// Moves the counted nodes whose guard needs only their own row, read directly. Returns the number of moves.
template <class Rules>
struct ThinOut {
  using State = typename Rules::State;

  KernelNetwork graph;
  NodeOrder order;
  State* states;

  ELLA_INLINE Count operator()(std::size_t begin, std::size_t end) const {
    Count moves = 0;
    for (auto k = static_cast<Node>(begin); k < end; ++k) {
      order.prefetch_rows(graph, k, static_cast<Node>(end));
      const Node i = order(k);
      if (!Rules::is_counted(load(&states[i]))) continue;
      RuleView<Rules, LiveReads<State>> view(graph, {states});
      view.counts_from_top = order.step == 1;  // Behind the sweep few counted nodes are left.
      view.allow_only(graph.degree(i) + 1);
      const Move<State> move = Rules::step(view, i);
      if (move.is_enabled() && !view.has_expired()) MoveSink<State>{states}.apply(move), ++moves;
    }
    return moves;
  }
};

/// The arcs along which the proposed moves would have to be announced.
template <class Rules>
struct CountAnnouncedArcs {
  TrackedSweep<Rules> pass;

  ELLA_INLINE Count operator()(std::size_t begin, std::size_t end) const {
    const TrackedSweep<Rules> local = pass;
    Count arcs = 0;
    for (auto i = static_cast<Node>(begin); i < end; ++i)
      arcs += Count{local.proposals.is_enabled[i]} * Count{local.is_announced(i)} * local.graph.degree(i);
    return arcs;
  }
};

/// Makes a proposed move. No guard is evaluated meanwhile, so it can be written in place.
template <class Rules>
struct CommitProposal {
  TrackedSweep<Rules> pass;
  bool is_exclusive;
  Count round;

  ELLA_INLINE Count operator()(Node i, Lanes lanes) const {
    if (is_exclusive && !holds_highest_ticket(pass.graph, pass.proposals.is_enabled, i, round, lanes)) return 0;
    pass.apply(pass.make_view(), pass.proposals.of(i), lanes);
    return 1;
  }
};

}  // namespace ella::detail
