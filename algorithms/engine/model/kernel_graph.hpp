// A graph as kernels read it: with offsets of 32 bits where the arcs fit, which halves what they fetch of those.
#pragma once

#include "ella/inputs/states/network.hpp"

namespace ella::detail {

struct KernelGraph {
  Node nodes = 0;
  /// If this is not null, `long_offsets` is not read.
  const std::uint32_t* short_offsets = nullptr;
  const Offset* long_offsets = nullptr;
  const Node* targets = nullptr;

  ELLA_INLINE Offset offset(Node i) const { return short_offsets != nullptr ? short_offsets[i] : long_offsets[i]; }
  ELLA_INLINE const void* offset_address(Node i) const {
    return short_offsets != nullptr ? static_cast<const void*>(short_offsets + i) : long_offsets + i;
  }
  ELLA_INLINE Neighbours neighbours(Node i) const {
    if (short_offsets == nullptr) return {targets + long_offsets[i], targets + long_offsets[std::size_t{i} + 1]};
    return {targets + short_offsets[i], targets + short_offsets[std::size_t{i} + 1]};
  }
  ELLA_INLINE Node degree(Node i) const { return neighbours(i).size(); }
};

/// A `Network`, likewise.
struct KernelNetwork : KernelGraph {
  ServiceSets services{};
  Value parameters[max_parameters] = {};  // NOLINT(modernize-avoid-c-arrays)
  /// For rules that throw dice: `dice_key_of` the current step.
  Word dice_key = 0;
};

inline Word dice_key_of(std::uint64_t seed, std::uint64_t step) { return mix(mix(seed, 0xd1ce), step); }

inline KernelGraph with_long_offsets(const Adjacency& graph) {
  return {graph.nodes, nullptr, graph.offsets, graph.targets};
}

/// With the rows of `graph`, wherever those lie.
inline KernelNetwork kernel_network(const Network& network, const KernelGraph& graph) {
  KernelNetwork result{graph, network.services};
  for (int k = 0; k < max_parameters; ++k) result.parameters[k] = network.parameters[k];
  return result;
}

}  // namespace ella::detail
