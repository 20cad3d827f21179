#include "ella/algorithms/engine/backend/launcher.hpp"

#include <vector>

#include "ella/algorithms/engine/backend/budget.hpp"
#include "ella/inputs/base/profiling.hpp"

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
  network_.services = instance_->services.sets;
  shape_.wide = shape.wide || !is_host_backend;
  if (!shape_.wide) return;
  constexpr std::size_t warps_played_on_host = 64;
  resident_warps_ = is_host_backend ? warps_played_on_host : Kokkos::DefaultExecutionSpace().concurrency() / warp_lanes;
  sums_ = Array<Count>("ella::sums", 2);
  share_out_hubs(instance.graph());
  device_clock_offset();  // Now, so that no run pays for measuring it.
}

// A few small hubs take a warp no longer than one thread takes for the longest row of its own. So they stay with the
// nodes around them, unless they lie close together somewhere.
void Launcher::share_out_hubs(const HostGraph& graph) {
  constexpr Node most_hubs_in_a_share = 8;
  constexpr Node large_hub_factor = 8;
  const auto node_at = [&](Node position) { return graph.nodes() - 1 - position; };
  bool are_close = false;
  for (Node position = 0, hubs_before = 0; position < graph.nodes(); ++position) {
    if (position % warp_lanes == 0) hubs_before = hub_count_;
    hub_count_ += graph.degree(node_at(position)) >= shape_.hub_degree ? 1 : 0;
    are_close |= hub_count_ - hubs_before > most_hubs_in_a_share;
  }
  if (hub_count_ == 0) return;
  own_share_degree_ = shape_.hub_degree * (are_close ? 1 : large_hub_factor);
  std::vector<Word> shares;
  for (Node position = 0; position < graph.nodes(); ++position) {
    if (position % warp_lanes == 0) shares.push_back(position);
    if (graph.degree(node_at(position)) >= own_share_degree_) shares.push_back(NodeItems::hub_mark | node_at(position));
  }
  shares_ = Array<Word>("ella::graph::shares", shares.data(), shares.size());
}

Launcher::~Launcher() = default;

WarpScheduler Launcher::scheduler(Reach reach) const {
  WarpScheduler scheduler{graph(), hub_count_ > 0 ? shape_.hub_degree : no_node};
  if (reach == Reach::two_hops)
    scheduler.most_per_warp = static_cast<Node>(smaller<std::size_t>(graph().nodes / resident_warps_ + 1, warp_lanes));
  return scheduler;
}

NodeItems Launcher::all_nodes(const NodeOrder& order, Reach reach) const {
  if (hub_count_ == 0 || scheduler(reach).most_per_warp < warp_lanes) return {order, graph().nodes};
  const auto own_shares = static_cast<Node>(shares_.size() - divide_up(graph().nodes, warp_lanes));
  return {order, graph().nodes, own_shares, nullptr, shares_.data(), own_share_degree_};
}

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

#ifndef ELLA_GPU_BACKEND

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
  if (shape_.wide || workers_for(steps) > 1) return over_ranges_on_host(label, count, steps, body);
  const LoneKernel kernel(label);
  return Sum(body(0, count));
}

Sum Launcher::over_nodes_wide_on_host(const char* label, AnyNodeBody body, const NodeOrder& order, Reach reach) const {
  const SumPlace place = next_sum_place();
  launch_on_host(label, shape_, NodeKernel<AnyNodeBody>{body, scheduler(reach), all_nodes(order, reach), place});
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
