// Parallel loops on the host. They run through Kokkos, so that its threads and their pinning are the only ones.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>

#include "ella/inputs/base/function_ref.hpp"

namespace ella::detail {

/// The size of Kokkos's host thread pool; 1 before Kokkos starts.
int host_threads();

/// Calls `work(worker)` for each worker at once, and rethrows the first exception.
void run_workers(const char* label, int workers, const std::function<void(int)>& work);

/// The most threads that have worked at once for the calling thread, since it last asked.
std::uint64_t take_most_workers();
/// For work that does not go through `run_workers`.
void note_workers(std::uint64_t workers);

/// The sum of `work(begin, end, worker)` over blocks of `grain` indices, which threads claim in ascending order.
/// The blocks do not depend on the number of threads.
std::uint64_t sum_over_blocks(const char* label, std::size_t count, std::size_t grain, int workers,
                              FunctionRef<std::uint64_t(std::size_t, std::size_t, int)> work);

/// The same for `work(begin, end)`, which gives nothing.
void for_blocks(const char* label, std::size_t count, std::size_t grain,
                FunctionRef<void(std::size_t, std::size_t)> work, int workers = host_threads());

}  // namespace ella::detail
