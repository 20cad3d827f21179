// A graph that changes, as a plain set of edges: what the tests hold ella's against.
#pragma once

#include <set>

#include "ella/inputs/base/random.hpp"
#include "ella/inputs/graph/edge_change.hpp"
#include "tests/support.hpp"

namespace ella::detail {

class EdgeSet {
 public:
  EdgeSet(const HostGraph& graph, std::uint64_t seed) : nodes(graph.nodes()), random_(seed, Purpose::sample, 0) {
    for (Node i = 0; i < nodes; ++i) {
      for (const Node j : graph.neighbours(i).above(i)) edges_.insert({i, j});
    }
  }

  Node below(std::uint64_t bound) { return static_cast<Node>(random_.below(bound)); }

  /// Applies about `size` seeded changes: at hubs, of whole rows, repeated, undone, without effect, and loops.
  EdgeChanges draw(std::size_t size, EdgeCounts& counts) {
    EdgeChanges batch;
    const auto add = [&](EdgeChange change) { apply(batch.emplace_back(change), counts); };
    while (batch.size() < size) {
      const Node kind = below(40);
      const auto some_edge = edges_.lower_bound({below(nodes), below(nodes)});
      if (kind < 12) add({below(nodes), below(nodes), true});
      if (kind >= 12 && kind < 17) add({below(2) * (nodes - 1), below(nodes), true});
      if (kind >= 17 && kind < 30 && some_edge != edges_.end()) add({some_edge->second, some_edge->first, false});
      if (kind >= 30 && kind < 33) add({below(nodes), below(nodes), false});
      if (kind >= 33 && kind < 39 && !batch.empty()) {
        const EdgeChange earlier = batch[below(batch.size())];
        add({earlier.to, earlier.from, below(2) == 0});
      }
      if (kind == 39 && size < 50) {
        const Node emptied = below(nodes);
        for (Node j = 0; j < nodes; ++j) {
          if (edges_.count(std::minmax(emptied, j)) != 0) add({emptied, j, false});
        }
      }
    }
    return batch;
  }

  void apply(const EdgeChange& change, EdgeCounts& counts) {
    const std::pair<Node, Node> edge = std::minmax(change.from, change.to);
    if (change.from == change.to) {
      ++counts.loops;
    } else if (change.is_insertion) {
      ++(edges_.insert(edge).second ? counts.inserted : counts.present);
    } else {
      ++(edges_.erase(edge) != 0 ? counts.erased : counts.absent);
    }
  }

  HostGraph build() const {
    std::vector<Edge> edges;
    edges.reserve(edges_.size());
    for (const auto& [from, to] : edges_) edges.push_back({from, to});
    return build_graph(nodes, {edges});
  }

  Node nodes;

 private:
  Random random_;
  std::set<std::pair<Node, Node>> edges_;
};

inline std::vector<Offset> as_list(const EdgeCounts& counts) {
  return {counts.inserted, counts.erased, counts.present, counts.absent, counts.loops};
}

/// Every row, each followed by no_node.
template <class Rows>
std::vector<Node> all_rows(const Rows& rows) {
  std::vector<Node> entries;
  for (Node i = 0; i < rows.nodes; ++i) {
    entries.insert(entries.end(), rows.neighbours(i).first, rows.neighbours(i).last);
    entries.push_back(no_node);
  }
  return entries;
}

}  // namespace ella::detail
