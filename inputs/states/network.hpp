#pragma once

#include <vector>

#include "ella/inputs/graph/host_graph.hpp"
#include "ella/inputs/states/services.hpp"

namespace ella {

/// Of a problem and its rule set together.
inline constexpr int max_parameters = 8;

/// All that a problem is posed on: a graph, with its services and the parameters. It owns nothing.
struct Network : Adjacency {
  ServiceSets services{};
  Node max_degree = 0;
  Value parameters[max_parameters] = {};  // NOLINT(modernize-avoid-c-arrays): device code cannot use std::array
  /// On a rank, where the network is a part of the graph: not 0 for a node that another rank owns.
  const std::uint8_t* is_copy = nullptr;

  /// Whether a verifier is to judge this node.
  ELLA_INLINE bool judges(Node i) const { return is_copy == nullptr || is_copy[i] == 0; }
  /// The problem's parameters in the order of their declaration, and after them the rule set's.
  ELLA_INLINE Value parameter(int place) const { return parameters[place]; }
};

namespace detail {

inline Network network_of(const HostGraph& graph, const Services& services, const std::vector<Value>& parameters) {
  Network network{graph.adjacency(), services.sets(), graph.max_degree()};
  for (std::size_t k = 0; k < parameters.size(); ++k) network.parameters[k] = parameters[k];
  return network;
}

}  // namespace detail
}  // namespace ella
