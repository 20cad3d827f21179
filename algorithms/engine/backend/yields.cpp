#include "ella/algorithms/engine/backend/yields.hpp"

#include <thread>

#include "ella/inputs/base/types.hpp"

namespace ella::detail {

void yield_by_chance(std::uint64_t one_in) {
  static std::atomic<std::uint64_t> threads{0};
  thread_local const std::uint64_t thread = threads++;
  thread_local std::uint64_t seed = 0;
  thread_local std::uint64_t step = 0;
  if (const std::uint64_t wanted = yield_seed.load(std::memory_order_relaxed); seed != wanted) seed = wanted, step = 0;
  if (mix(mix(seed, thread), ++step) % one_in == 0) std::this_thread::yield();
}

}  // namespace ella::detail
