#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "ella/inputs/base/memory.hpp"
#include "ella/inputs/base/types.hpp"

namespace ella::detail {

/// A simple undirected graph in host memory, with sorted rows. Copies share the arrays.
class HostGraph {
 public:
  HostGraph();
  /// The rows must be sorted, symmetric and free of loops and repeats.
  HostGraph(Buffer<Offset> offsets, Buffer<Node> targets);

  Node nodes() const { return static_cast<Node>(offsets_.size() - 1); }
  Offset edges() const { return targets_.size() / 2; }
  Node max_degree() const { return max_degree_; }
  Adjacency adjacency() const { return {nodes(), offsets_.data(), targets_.data()}; }
  Neighbours neighbours(Node i) const { return adjacency().neighbours(i); }
  Node degree(Node i) const { return adjacency().degree(i); }
  const Buffer<Node>& targets() const { return targets_; }
  /// Sixteen hexadecimal digits that depend on the numbered graph alone.
  std::string hash() const;

 private:
  Buffer<Offset> offsets_;
  Buffer<Node> targets_;
  Node max_degree_ = 0;
};

/// A graph's hash follows from its number of nodes, and the sum of this over its arcs.
inline std::uint64_t hash_of_arc(std::uint64_t from, std::uint64_t to) { return mix(from << 32 | to); }
std::string format_graph_hash(Node nodes, std::uint64_t sum_over_arcs);

/// Sorts each row, and closes the gaps that repeats leave.
void sort_and_merge(Buffer<Offset>& offsets, Buffer<Node>& targets);

struct Edge {
  Node from;
  Node to;
};

/// Edges in pieces, which threads fill and free one by one.
using EdgeBlocks = std::vector<std::vector<Edge>>;
EdgeBlocks in_blocks(const std::vector<Edge>& edges);

/// What made a list of arcs simple.
struct Cleanup {
  Offset self_loops = 0;
  Offset repeats = 0;
  /// Edges that only one of their two rows listed.
  Offset one_sided = 0;
};

/// Drops loops, and merges repeated and reverse arcs. Every end must be below `nodes`.
HostGraph build_graph(Node nodes, EdgeBlocks blocks, Cleanup* cleanup = nullptr);

/// The same from rows of arcs, in any order, which it takes over.
HostGraph graph_from_rows(Buffer<Offset> offsets, Buffer<Node> targets, Cleanup* cleanup = nullptr);

/// Throws InputError unless the offsets ascend from 0 to the number of targets, and every target is a node.
void require_valid_rows(const Buffer<Offset>& offsets, const Buffer<Node>& targets);

/// The same graph with node i called `new_ids[i]`.
HostGraph relabel(const HostGraph& graph, const std::vector<Node>& new_ids);

}  // namespace ella::detail
