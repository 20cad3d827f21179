#include "ella/algorithms/engine/backend/traffic.hpp"

#include "ella/algorithms/engine/backend/portable.hpp"
#include "ella/inputs/base/parallel.hpp"

namespace ella::detail {
namespace {

struct TrafficState {
  Traffic counts;
  bool is_counting = false;
  bool is_wide = false;
  bool has_pending_launch = false;
};

thread_local TrafficState traffic;

}  // namespace

TrafficCount::TrafficCount(bool is_wide) { traffic = {{}, true, is_wide || !is_host_backend, false}; }

TrafficCount::~TrafficCount() {
  if (traffic.has_pending_launch) {
    // Else a run would be timed without its last kernels. Only a real GPU, which runs behind the host, could show that.
    Kokkos::DefaultExecutionSpace().fence();
    count_fence();
  }
  traffic.is_counting = false;
}

Traffic traffic_of_last_run() { return traffic.counts; }

void count_launch() {
  if (!traffic.is_counting || !traffic.is_wide) return;
  ++traffic.counts.launches;
  traffic.has_pending_launch = true;
}

void count_fence() {
  if (!traffic.is_counting || !traffic.is_wide) return;
  ++traffic.counts.fences;
  traffic.has_pending_launch = false;
}

void count_region() {
  if (traffic.is_counting && !traffic.is_wide) ++traffic.counts.launches, ++traffic.counts.fences;
}

void note_device_workers(std::size_t threads) {
  static const auto resident = static_cast<std::size_t>(Kokkos::DefaultExecutionSpace().concurrency());
  note_workers(smaller(threads, resident));
}

void run_region(const char* label, int workers, const std::function<void(int)>& work) {
  if (workers > 1) count_region();
  run_workers(label, workers, work);
}

}  // namespace ella::detail
