// Counting a run's launches and fences. A host back end in the wide shape counts what a GPU would be asked for.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>

namespace ella::detail {

/// What a thread has asked of the device. In the CPU's shape, a parallel region counts as one of each.
struct Traffic {
  /// Fills of memory count too.
  std::uint64_t launches = 0;
  /// Waits for the device, copies included.
  std::uint64_t fences = 0;
};

/// In the last `run` or `repair` that this thread called.
Traffic traffic_of_last_run();

/// Counts from zero while it lives. At its end it waits for launches that nobody has waited for.
class TrafficCount {
 public:
  explicit TrafficCount(bool is_wide);
  TrafficCount(const TrafficCount&) = delete;
  TrafficCount& operator=(const TrafficCount&) = delete;
  ~TrafficCount();
};

/// These two count only in the wide shape.
void count_launch();
void count_fence();

/// A parallel region of the CPU's shape, which counts as one of each.
void count_region();

/// `note_workers` for a launch of so many threads, of which the device may run only some at once.
void note_device_workers(std::size_t threads);

/// `run_workers`, counted.
void run_region(const char* label, int workers, const std::function<void(int)>& work);

}  // namespace ella::detail
