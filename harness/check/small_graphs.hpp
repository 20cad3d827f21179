// Every labelled graph on a few nodes, as a set of pairs in one word.
#pragma once

#include <vector>

#include "ella/inputs/graph/host_graph.hpp"

namespace ella::detail {

inline int pair_count(Node nodes) { return static_cast<int>(nodes * (nodes - 1) / 2); }

/// The graph with the pairs that `is_edge(number)` accepts, numbered 1-2, 1-3, 2-3, 1-4 and so on.
template <class Test>
HostGraph graph_of_pairs(Node nodes, const Test& is_edge) {
  std::vector<Word> rows(nodes);
  int pair = 0;
  for (Node i = 0; i < nodes; ++i) {
    for (Node j = 0; j < i; ++j) {
      if (is_edge(pair++)) rows[i] |= bit_of(j), rows[j] |= bit_of(i);
    }
  }
  const Buffer<Offset> offsets(nodes + std::size_t{1});
  Buffer<Node> targets(2 * static_cast<std::size_t>(pair));
  Offset arcs = offsets[0] = 0;
  for (Node i = 0; i < nodes; offsets[++i] = arcs) {
    for (Word left = rows[i]; left != 0; left &= left - 1) targets[arcs++] = static_cast<Node>(__builtin_ctzll(left));
  }
  targets.shorten(arcs);
  return {offsets, targets};
}

inline HostGraph graph_of_mask(Node nodes, Word mask) {
  return graph_of_pairs(nodes, [mask](int pair) { return (mask >> pair & 1) != 0; });
}

/// The mask at this place among all masks of `pairs` bits, ordered by their number of edges.
inline Word mask_by_rank(int pairs, Word rank) {
  const auto choose = [](int n, int k) {
    Word ways = 1;
    for (int step = 0; step < k; ++step)
      ways = ways * static_cast<Word>(n > step ? n - step : 0) / static_cast<Word>(step + 1);
    return ways;
  };
  int edges = 0;
  for (; rank >= choose(pairs, edges); ++edges) rank -= choose(pairs, edges);
  Word mask = 0;
  for (int pair = pairs; pair-- > 0 && edges > 0;) {
    if (rank >= choose(pair, edges)) rank -= choose(pair, edges--), mask |= Word{1} << pair;
  }
  return mask;
}

}  // namespace ella::detail
