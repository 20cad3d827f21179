// Counting a run's launches and fences. A host back end in the wide shape counts what a GPU would be asked for.
#pragma once

#include <functional>

#include "ella/algorithms/engine/model/solver.hpp"

namespace ella::detail {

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

/// `run_workers`, counted.
void run_region(const char* label, int workers, const std::function<void(int)>& work);

}  // namespace ella::detail
