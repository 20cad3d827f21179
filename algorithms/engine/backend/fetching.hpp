// Fetching ahead in a graph.
#pragma once

#include "ella/algorithms/engine/backend/portable.hpp"

namespace ella::detail {

template <class Graph>
ELLA_INLINE void prefetch_row(const Graph& graph, Node i) {
  const Neighbours row = graph.neighbours(i);
  prefetch(row.first);
  prefetch(row.first + smaller<Node>(row.size(), 16));
  prefetch(row.first + smaller<Node>(row.size(), 32));
}

/// The rows of a row's nodes, or of its first 64.
template <class Graph>
ELLA_INLINE void prefetch_rows(const Graph& graph, Neighbours nodes) {
  if (is_device_code) return;
  nodes.last = nodes.first + smaller<Node>(nodes.size(), 64);
  for (const Node j : nodes) prefetch(graph.offset_address(j));
  for (const Node j : nodes) prefetch_row(graph, j);
}

/// The entries of `array` for a row's nodes, or for its first 64.
template <class T>
ELLA_INLINE void prefetch_entries(const T* array, Neighbours row, std::size_t entries_per_node = 1) {
  for (Node k = 0; k < smaller<Node>(row.size(), 64) && !is_device_code; ++k)
    prefetch(&array[row[k] * entries_per_node]);
}

/// `visit(k)` for the items of a list, with the row of each one's node fetched ahead. An item has `width` words, of
/// which the first is its node.
template <class Visit, class... Stages>
ELLA_INLINE void for_each_listed(const KernelGraph& graph, const Node* list, std::size_t width, std::size_t begin,
                                 std::size_t end, const Visit& visit, const Stages&... later_stages) {
  for_each_fetched(begin, end, visit,
                   ahead<36>([&](std::size_t k) { prefetch(graph.offset_address(list[k * width])); }),
                   ahead<12>([&](std::size_t k) { prefetch_row(graph, list[k * width]); }), later_stages...);
}

template <class Visit>
struct VisitAndAdd {
  const Node* list;
  const Visit& visit;
  Count& sum;

  ELLA_EITHER_SIDE
  ELLA_INLINE void operator()(std::size_t k) const { sum += visit(list[k]); }
};

/// The sum of `visit(node)` over a stretch of a list of nodes, likewise.
template <class Visit>
ELLA_INLINE Count visit_listed(const KernelGraph& graph, const Node* list, std::size_t begin, std::size_t end,
                               const Visit& visit) {
  Count sum = 0;
  for_each_listed(graph, list, 1, begin, end, VisitAndAdd<Visit>{list, visit, sum});
  return sum;
}

}  // namespace ella::detail
