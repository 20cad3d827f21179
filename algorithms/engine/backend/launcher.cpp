#include "ella/algorithms/engine/backend/launcher.hpp"

#include <vector>

namespace ella::detail {

template <class T>
struct FillRuns {
  /// On a GPU, neighbouring threads should store side by side.
  static constexpr std::size_t run = is_host_backend ? 64 : 1;

  T* array;
  std::size_t count;
  T value;

  void launch(const Launcher& launcher) const {
    launcher.over_ranges("ella::fill", divide_up(count, run), count * sizeof(T) / 64, *this);
  }

  ELLA_INLINE Count operator()(std::size_t begin, std::size_t end) const {
    T* const last = array + smaller(end * run, count);
    const T local = value;
    for (T* at = array + begin * run; at != last; ++at) *at = local;
    return 0;
  }
};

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

Launcher::~Launcher() = default;

void Launcher::fill(std::uint8_t* array, std::size_t count, std::uint8_t value) const {
  FillRuns<std::uint8_t>{array, count, value}.launch(*this);
}

void Launcher::fill(Node* array, std::size_t count, Node value) const {
  FillRuns<Node>{array, count, value}.launch(*this);
}

Count Launcher::over_blocks(const char* label, std::size_t count, std::size_t grain, int workers,
                            FunctionRef<Count(std::size_t, std::size_t, int)> body) {
  grain = larger<std::size_t>(grain, 1);
  if (workers == 1 || count <= grain) return sum_over_blocks(label, count, grain, 1, body);
  count_region();
  return sum_over_blocks(label, count, grain, workers, [&](std::size_t begin, std::size_t end, int worker) {
    before_scheduling_step();
    return body(begin, end, worker);
  });
}

#ifndef KOKKOS_ENABLE_CUDA

Sum Launcher::over_ranges_on_host(const char* label, std::size_t count, Offset steps, AnyRangeBody body) const {
  if (shape_.wide) {
    const SumPlace place = next_sum_place();
    launch_on_host(label, shape_, IndexKernel<AnyRangeBody>{body, count, place});
    return Sum(place);
  }
  const std::size_t share = divide_up(count, 16 * static_cast<std::size_t>(shape_.workers));
  return Sum(over_blocks(label, count, smaller<std::size_t>(share, 4096), workers_for(steps),
                         [&](std::size_t begin, std::size_t end, int /*worker*/) { return body(begin, end); }));
}

Sum Launcher::over_long_ranges_on_host(const char* label, std::size_t count, Offset steps, AnyRangeBody body) const {
  return !shape_.wide && workers_for(steps) == 1 ? Sum(body(0, count)) : over_ranges_on_host(label, count, steps, body);
}

Sum Launcher::over_nodes_wide_on_host(const char* label, AnyNodeBody body, const NodeOrder& order) const {
  const SumPlace place = next_sum_place();
  launch_on_host(label, shape_, NodeKernel<AnyNodeBody>{body, scheduler(), all_nodes(order), place});
  return Sum(place);
}

Sum Launcher::over_batches(const char* label, Count size,
                           FunctionRef<std::size_t(std::size_t, std::size_t, Node*)> gather, AnyBatchBody visit) const {
  const std::size_t grain = size < graph().nodes / 64 ? most_batch_words : chunk_words(1);
  const Deadline deadline = deadline_for_pass();
  const auto visit_block = [&](std::size_t begin, std::size_t end, int worker) -> Count {
    Batch batch;
    const std::size_t count = gather(words() - end, words() - begin, batch.data());
    return count == 0 || deadline.has_passed() ? 0 : visit(batch.data(), count, worker);
  };
  const Count sum = over_blocks(label, words(), grain, workers_for(steps_for(size)), visit_block);
  if (deadline.has_passed()) stop_if_late();
  return Sum(sum);
}

#endif

}  // namespace ella::detail
