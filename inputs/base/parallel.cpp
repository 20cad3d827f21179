#include "ella/inputs/base/parallel.hpp"

#include <atomic>
#include <utility>

#include "ella/inputs/base/profiling.hpp"
#include "ella/inputs/base/types.hpp"

namespace ella::detail {

namespace {
thread_local std::uint64_t most_workers = 1;
}

std::uint64_t take_most_workers() { return std::exchange(most_workers, 1); }

void note_workers(std::uint64_t workers) { most_workers = larger(most_workers, workers); }

std::uint64_t sum_over_blocks(const char* label, std::size_t count, std::size_t grain, int workers,
                              FunctionRef<std::uint64_t(std::size_t, std::size_t, int)> work) {
  if (workers == 1 || count <= grain) {
    const LoneKernel kernel(label);
    std::uint64_t sum = 0;
    for (std::size_t begin = 0; begin < count; begin += grain) sum += work(begin, smaller(begin + grain, count), 0);
    return sum;
  }
  std::atomic<std::size_t> next{0};
  std::atomic<std::uint64_t> total{0};
  const auto busy = static_cast<int>(smaller(divide_up(count, grain), static_cast<std::size_t>(workers)));
  run_workers(label, busy, [&](int worker) {
    std::uint64_t sum = 0;
    for (std::size_t begin = 0; (begin = next.fetch_add(grain, std::memory_order_relaxed)) < count;)
      sum += work(begin, smaller(begin + grain, count), worker);
    total.fetch_add(sum, std::memory_order_relaxed);
  });
  return total;
}

void for_blocks(const char* label, std::size_t count, std::size_t grain,
                FunctionRef<void(std::size_t, std::size_t)> work, int workers) {
  sum_over_blocks(label, count, grain, workers, [&](std::size_t begin, std::size_t end, int /*worker*/) {
    work(begin, end);
    return std::uint64_t{0};
  });
}

}  // namespace ella::detail
