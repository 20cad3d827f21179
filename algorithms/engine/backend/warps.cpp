#include "ella/algorithms/engine/backend/warps.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

#include "ella/inputs/base/parallel.hpp"

namespace ella::detail {

int warps_per_host_team(const Shape& shape) { return smaller(shape.host_team_size, host_threads()); }

void arrange_for_adversary(Node* first, Node* last, std::uint64_t adversary) {
  const auto rank = [=](Node i) { return adversary % 2 == 1 ? i : mix(adversary, i); };
  const auto goes_before = [&](Node a, Node b) { return rank(a) < rank(b); };
  // A sweep that runs in this order leaves its list in it.
  if (!std::is_sorted(first, last, goes_before)) std::sort(first, last, goes_before);
}

#ifndef ELLA_GPU_BACKEND

namespace {

std::vector<Node> adversarial_order(std::size_t size, std::uint64_t adversary) {
  std::vector<Node> order(size);
  std::iota(order.begin(), order.end(), 0);
  arrange_for_adversary(order.data(), order.data() + size, adversary);
  return order;
}

}  // namespace

void launch_on_host(const char* label, const Shape& shape, IndexKernel<AnyRangeBody> kernel) {
  if (shape.adversary == 0)
    return launch_warps(label, divide_up(kernel.count, warp_lanes), kernel, warps_per_host_team(shape));
  const std::vector<Node> order = adversarial_order(kernel.count, shape.adversary);
  const AnyRangeBody body = kernel.body;
  const auto in_order = [&](std::size_t k, std::size_t /*end*/) { return body(order[k], order[k] + std::size_t{1}); };
  kernel.body = in_order;
  launch_warps(label, 1, kernel, 1);
}

void launch_on_host(const char* label, const Shape& shape, NodeKernel<AnyNodeBody> kernel) {
  if (shape.adversary == 0)
    return launch_warps(label, kernel.scheduler.share_count(kernel.items), kernel, warps_per_host_team(shape));
  const std::vector<Node> order = adversarial_order(kernel.items.size, shape.adversary);
  kernel.items = {NodeOrder::listed(order.data()), kernel.items.size};
  kernel.scheduler.most_per_warp = 1;
  launch_warps(label, 1, kernel, 1);
}

#endif

}  // namespace ella::detail
