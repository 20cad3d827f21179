// The order in which a sweep visits the nodes.
#pragma once

#include "ella/algorithms/engine/backend/array.hpp"
#include "ella/algorithms/engine/backend/fetching.hpp"
#include "ella/algorithms/engine/model/solver.hpp"

namespace ella::detail {

struct NodeOrder {
  /// Position k holds `first + k * step`, unless there is a list.
  Node first;
  Node step;
  const Node* list;

  static NodeOrder ascending() { return {0, 1, nullptr}; }
  ELLA_INLINE static NodeOrder listed(const Node* nodes) { return {0, 1, nodes}; }
  static NodeOrder descending(Node nodes) { return {nodes - 1, ~Node{0}, nullptr}; }

  ELLA_INLINE Node operator()(Node position) const {
    return list != nullptr ? list[position] : first + position * step;
  }

  /// For a sweep that is at `position`. The processor fetches rows ahead by itself only if they lie in order.
  ELLA_INLINE void prefetch_rows(const KernelGraph& graph, Node position, Node end) const {
    if (list == nullptr) return;
    fetch_ahead(position, end, ahead<16>([&](std::size_t k) { prefetch(graph.offset_address(list[k])); }),
                ahead<8>([&](std::size_t k) { prefetch_row(graph, list[k]); }));
  }
};

/// Only async has a choice. A round's result does not depend on its order, so the other schedules go upwards.
class NodeOrderStorage {
 public:
  NodeOrderStorage(Node nodes, const SolverOptions& options, bool favours_high_ids);

  const NodeOrder& order() const { return order_; }

 private:
  Array<Node> list_;
  NodeOrder order_ = NodeOrder::ascending();
};

}  // namespace ella::detail
