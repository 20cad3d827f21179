#pragma once

#include "ella/algorithms/engine/backend/batches.hpp"
#include "ella/algorithms/engine/backend/device_instance.hpp"

namespace ella::detail {

/// Who offers and who demands the single service.
struct OneService {
  Node nodes;
  const Word* offering;
  const Word* demanding;

  explicit OneService(const DeviceInstance& instance)
      : nodes(instance.graph.nodes), offering(instance.offering_nodes), demanding(instance.demanding_nodes) {}
  ELLA_INLINE Word offers(std::size_t word) const {
    return offering != nullptr ? offering[word] : existing_nodes(word, nodes);
  }
  ELLA_INLINE Word demands(std::size_t word) const {
    return demanding != nullptr ? demanding[word] : existing_nodes(word, nodes);
  }
};

}  // namespace ella::detail
