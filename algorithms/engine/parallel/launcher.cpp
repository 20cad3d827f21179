#include "ella/algorithms/engine/parallel/launcher.hpp"

namespace ella::detail {

Shape Shape::native() {
  Shape shape;
  shape.wide = !is_host_backend;
  shape.workers = host_threads();
  return shape;
}

Launcher::Launcher(const Instance& instance, const Shape& shape)
    : instance_(instance.device()),
      network_(kernel_network(instance.network(), instance_->graph)),
      shape_(shape),
      arcs_(2 * instance.graph().edges()),
      steps_per_node_(4 + arcs_ / larger<Node>(instance.graph().nodes(), 1)) {
  network_.services = instance_->services;
  shape_.wide = shape.wide || !is_host_backend;
  if (!shape_.wide) return;
  sums_ = Array<Count>("ella::sums", 2);
  std::vector<Node> hubs;
  for (Node i = instance.graph().nodes(); i-- > 0;) {
    if (instance.graph().degree(i) >= shape.hub_degree) hubs.push_back(i);
  }
  hubs_ = Array<Node>("ella::graph::hubs", hubs.data(), hubs.size());
}

Count Launcher::sum_over_blocks(const char* label, std::size_t count, std::size_t grain, int workers,
                                const std::function<Count(std::size_t, std::size_t, int)>& body) {
  grain = larger<std::size_t>(grain, 1);
  if (workers == 1 || count <= grain) {
    Count sum = 0;
    for (std::size_t begin = 0; begin < count; begin += grain) sum += body(begin, smaller(begin + grain, count), 0);
    return sum;
  }
  std::atomic<std::size_t> next{0};
  std::atomic<Count> total{0};
  run_region(label, workers, [&](int worker) {
    Count sum = 0;
    for (std::size_t begin = 0; (begin = next.fetch_add(grain, std::memory_order_relaxed)) < count;) {
      before_scheduling_step();
      sum += body(begin, smaller(begin + grain, count), worker);
    }
    total.fetch_add(sum, std::memory_order_relaxed);
  });
  return total;
}

}  // namespace ella::detail
