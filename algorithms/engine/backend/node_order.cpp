#include "ella/algorithms/engine/backend/node_order.hpp"

#include "ella/inputs/graph/ids.hpp"

namespace ella::detail {

NodeOrderStorage::NodeOrderStorage(Node nodes, const SolverOptions& options, bool favours_high_ids) {
  if (options.schedule != Schedule::async) return;
  if (options.order == Order::shuffled) {
    list_ = Array<Node>("ella::order", shuffled_visits(nodes, options.seed).data(), nodes);
    order_.list = list_.data();
  } else if (favours_high_ids == (options.order == Order::priority)) {
    order_ = NodeOrder::descending(nodes);
  }
}

}  // namespace ella::detail
