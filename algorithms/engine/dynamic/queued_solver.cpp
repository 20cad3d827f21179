#include "ella/algorithms/engine/dynamic/queued_solver.hpp"

namespace ella::detail {

void each_range_in_parallel(const char* label, const Network& network, FunctionRef<void(Node, Node)> visit) {
  constexpr Offset least_shared_steps = 1 << 16;
  const bool is_small = network.nodes + network.offsets[network.nodes] < least_shared_steps;
  const auto visit_block = [&](std::size_t begin, std::size_t end) {
    visit(static_cast<Node>(begin), static_cast<Node>(end));
  };
  for_blocks(label, network.nodes, 1024, visit_block, is_small ? 1 : host_threads());
}

}  // namespace ella::detail
