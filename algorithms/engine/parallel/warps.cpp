#include "ella/algorithms/engine/parallel/warps.hpp"

#include <algorithm>
#include <numeric>

namespace ella::detail {

void arrange_for_adversary(Node* first, Node* last, std::uint64_t adversary) {
  const auto rank = [=](Node i) { return adversary % 2 == 1 ? i : mix(adversary, i); };
  std::sort(first, last, [&](Node a, Node b) { return rank(a) < rank(b); });
}

#ifndef KOKKOS_ENABLE_CUDA

namespace {

std::vector<Node> adversarial_order(std::size_t size, std::uint64_t adversary) {
  std::vector<Node> order(size);
  std::iota(order.begin(), order.end(), 0);
  arrange_for_adversary(order.data(), order.data() + size, adversary);
  return order;
}

}  // namespace

void launch_on_host(const char* label, const Shape& shape, IndexKernel<AnyRangeBody> kernel) {
  if (shape.adversary == 0) return launch_warps(label, divide_up(kernel.count, warp_lanes), kernel);
  const std::vector<Node> order = adversarial_order(kernel.count, shape.adversary);
  const AnyRangeBody body = kernel.body;
  kernel.body = [&](std::size_t k, std::size_t /*end*/) { return body(order[k], order[k] + std::size_t{1}); };
  launch_warps(label, 1, kernel);
}

void launch_on_host(const char* label, const Shape& shape, NodeKernel<AnyNodeBody> kernel) {
  if (shape.adversary == 0) return launch_warps(label, kernel.dealer.shares(kernel.items), kernel);
  const std::vector<Node> order = adversarial_order(kernel.items.size, shape.adversary);
  kernel.items = {NodeOrder::listed(order.data()), kernel.items.size};
  kernel.dealer.most_per_warp = 1;
  launch_warps(label, 1, kernel);
}

#endif

}  // namespace ella::detail
