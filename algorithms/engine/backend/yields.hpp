// Seeded yields for the tests. Few cores hide most races, since a thread is seldom stopped between two shared steps.
#pragma once

#include <atomic>
#include <cstdint>

#include "ella/inputs/base/types.hpp"

namespace ella::detail {

/// While this is not 0, host threads give up their core at steps that it picks.
inline std::atomic<std::uint64_t> yield_seed{0};

void yield_by_chance(std::uint64_t one_in);

/// Before a step of a schedule, such as claiming a chunk. Those are rare enough to be tested in every build.
inline void before_scheduling_step() {
  if (yield_seed.load(std::memory_order_relaxed) != 0) yield_by_chance(2);
}

/// Before each read or write of shared memory in a kernel. Only a build with ELLA_YIELDS pays for it.
ELLA_INLINE void before_shared_access() {
#if defined(ELLA_YIELDS) && !defined(ELLA_DEVICE_CODE)
  if (yield_seed.load(std::memory_order_relaxed) != 0) yield_by_chance(64);
#endif
}

}  // namespace ella::detail
