// The frame of the hand-tuned dynamic solvers: a queue of the nodes that may have to move.
#pragma once

#include "ella/algorithms/engine/backend/budget.hpp"
#include "ella/algorithms/engine/containers/worklist.hpp"
#include "ella/algorithms/engine/dynamic/dynamic_solver.hpp"

namespace ella::detail {

/// `visit(begin, end)` for ranges that take in every node, on all host threads.
void each_range_in_parallel(const char* label, const Network& network, FunctionRef<void(Node, Node)> visit);

/// The same with `visit(node)`.
template <class Visit>
void each_node_in_parallel(const char* label, const Network& network, const Visit& visit) {
  each_range_in_parallel(label, network, [&](Node begin, Node end) {
    for (Node i = begin; i < end; ++i) visit(i);
  });
}

/// `visit(change)` for each, with both ends' entries of `array` fetched ahead.
template <class T, class Visit>
void each_change(const EdgeChanges& changes, const T* array, const Visit& visit) {
  const auto fetch = [&](std::size_t k) { prefetch(&array[changes[k].from]), prefetch(&array[changes[k].to]); };
  const auto visit_change = [&](std::size_t k) { visit(changes[k]); };
  for_each_fetched(0, changes.size(), visit_change, ahead<12>(fetch));
}

class QueuedSolver : public DynamicSolver {
 public:
  explicit QueuedSolver(const RepairContext& context) : DynamicSolver(context), queue_(context.graph.nodes()) {}

 protected:
  Worklist& work() { return queue_.list(); }

  /// For a scan of all of it.
  Neighbours whole_row(Node i) const {
    const Neighbours row = rows().neighbours(i);
    context_.limit.spend(row.size() + 1);
    return row;
  }

  /// Queues the new nodes, and lets `welcome(node)` fill in each one's entries.
  template <class Welcome>
  void add_nodes(Node first, const Welcome& welcome) {
    queue_.grow_to(rows().nodes);
    for (Node i = first; i < rows().nodes; ++i) work().insert(i), welcome(i);
  }

  /// Queues the struck nodes ahead of all that `strike(node)` wakes. So they move first, and mostly just move back.
  template <class T, class Strike>
  void add_faults(const std::vector<Node>& nodes, const T* array, const Strike& strike) {
    for (const Node i : nodes) work().insert(i), prefetch(rows().offset_address(i)), prefetch(&array[i]);
    const auto visit = [&](std::size_t k) {
      if (!context_.limit.is_spent()) strike(nodes[k]);
    };
    for_each_fetched(0, nodes.size(), visit, ahead<6>([&](std::size_t k) { prefetch_row(rows(), nodes[k]); }),
                     ahead<2>([&](std::size_t k) { prefetch_entries(array, rows().neighbours(nodes[k])); }));
  }

  /// `visit(node)` makes the node's move, if it has one, and says so. Neighbours' entries of `array` are fetched ahead.
  template <class T, class Visit>
  Outcome drain(const Limits& limits, const T* array, const Visit& visit) {
    return drain(
        limits, array, [](Node /*i*/) { return true; }, visit);
  }

  /// The same where `must_move(node)` can tell from counts, so that no other node's row is fetched.
  template <class T, class Test, class Visit>
  Outcome drain(const Limits& limits, const T* array, const Test& must_move, const Visit& visit) {
    constexpr Count visits_per_look_at_clock = 256;
    constexpr Offset steps_per_visit = 8;
    Budget budget(limits);
    budget.add_pass();
    const ChangingRows graph = rows().as_stored();
    Worklist& list = work();
    Count moves = 0;
    Count visits = 0;
    const auto visit_next = [&](Node i) {
      if (++visits % visits_per_look_at_clock == 0 && !budget.add_moves(std::exchange(moves, 0))) return false;
      context_.limit.spend(steps_per_visit);
      if (must_move(i) && visit(i)) ++moves;
      return !context_.limit.is_spent();
    };
    const auto fetch_own = [&](std::size_t k) { prefetch(graph.offset_address(list[k])), prefetch(&array[list[k]]); };
    const auto fetch_row = [&](std::size_t k) {
      if (must_move(list[k])) prefetch_row(graph, list[k]);
    };
    const auto fetch_neighbours = [&](std::size_t k) {
      if (must_move(list[k])) prefetch_entries(array, graph.neighbours(list[k]));
    };
    if (!context_.limit.is_spent())
      list.drain(visit_next, ahead<8>(fetch_own), ahead<4>(fetch_row), ahead<1>(fetch_neighbours));
    budget.add_moves(moves);
    return budget.outcome();
  }

 private:
  GrowingWorklist queue_;
};

}  // namespace ella::detail
