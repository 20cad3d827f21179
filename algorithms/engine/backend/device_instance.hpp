#pragma once

#include "ella/algorithms/engine/backend/array.hpp"
#include "ella/algorithms/engine/model/solver.hpp"

namespace ella::detail {

/// An instance as kernels read it. A host back end shares the host's arrays.
struct DeviceInstance {
  KernelGraph graph;
  KernelServices services;
  /// Where there is one service but not every node offers and demands it: a bit for each node. Otherwise null.
  const Word* offering_nodes = nullptr;
  const Word* demanding_nodes = nullptr;
  std::vector<std::shared_ptr<const void>> owned;
};

}  // namespace ella::detail
