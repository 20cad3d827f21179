#include "ella/algorithms/engine/parallel/launcher.hpp"

namespace ella::detail {

Shape Shape::native() {
  Shape shape;
  shape.wide = !is_host_backend;
  shape.workers = host_threads();
  return shape;
}

#ifndef KOKKOS_ENABLE_CUDA

Count sum_over_host_threads(const char* label, std::size_t count, const std::function<Count(std::size_t)>& body) {
  return count < 2 ? (count == 0 ? 0 : body(0)) : sum_over_threads(label, count, body);
}

Count sum_over_host_teams(const char* label, std::size_t count, const std::function<Count(std::size_t, Lanes)>& body) {
  return sum_over_teams(label, count, body);
}

#endif

Launcher::Launcher(const Instance& instance, const Shape& shape)
    : instance_(instance.device()),
      network_(instance.network()),
      shape_(shape),
      steps_per_node_(4 + 2 * instance.graph().edges() / larger<Node>(instance.graph().nodes(), 1)) {
  static_cast<Adjacency&>(network_) = instance_->graph;
  network_.services = instance_->services;
  shape_.wide = shape.wide || !is_host_backend;
  if (!shape_.wide) return;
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
  run_workers(label, workers, [&](int worker) {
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
