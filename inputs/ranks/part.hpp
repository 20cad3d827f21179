// What one rank works on: the nodes that it owns, and ghosts of those around them.
//
// A node has three numbers. Its natural one is its place in the input; its id is its priority; and its local one is its
// place on this rank. Local numbers ascend with the ids, so comparing either gives the same answer.
#pragma once

#include "ella/inputs/graph/host_graph.hpp"
#include "ella/inputs/ranks/communicator.hpp"
#include "ella/inputs/ranks/node_index.hpp"

namespace ella::detail {

class Slab;

struct Part {
  /// A depth at which every rank has a ghost of every node.
  static constexpr int everything = 255;

  /// A rank that this one has ghosts from, or that has ghosts from it. Both lists ascend, so the two ranks agree on
  /// each node's place in them, which is its *slot*.
  struct Peer {
    int rank;
    /// The owned nodes that the peer has ghosts of.
    std::vector<Node> shared;
    /// The peer's nodes that have ghosts here.
    std::vector<Node> ghosts;
  };

  /// Of the whole graph.
  Node all_nodes = 0;
  /// The edges whose ends have different owners.
  Offset edge_cut = 0;
  /// Ghosts reach this many edges from an owned node. The farthest have only their edges to nearer nodes.
  int depth = 1;
  /// In local numbers.
  HostGraph graph;

  /// For each local number.
  std::vector<Node> ids;
  std::vector<Node> naturals;
  /// 0 for an owned node.
  std::vector<std::uint8_t> depths;
  /// From an id to its local number.
  NodeIndex index;

  /// In the order of their ranks.
  std::vector<Peer> peers;
  /// Whether every rank is a peer of every other.
  bool is_fully_joined = false;

  bool owns(Node local) const { return depths[local] == 0; }
  Node owned_count() const;
};

/// `ids` and `owners` are arrays of the slab. Every rank must call it.
Part cut_part(Communicator& communicator, Slab& slab, const Words& ids, const Words& owners, int depth);

/// For each local number, the `width` words that an array of the slab has for that node. Every rank must call it.
Words look_up_local(Slab& slab, const Part& part, const Words& array, std::size_t width = 1);

}  // namespace ella::detail
