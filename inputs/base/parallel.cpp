#include "ella/inputs/base/parallel.hpp"

#include <atomic>

#include "ella/inputs/base/types.hpp"

namespace ella::detail {

void for_blocks(const char* label, std::size_t count, std::size_t grain,
                const std::function<void(std::size_t, std::size_t)>& work, int workers) {
  std::atomic<std::size_t> next{0};
  const auto busy = static_cast<int>(smaller<std::size_t>(divide_up(count, grain), static_cast<std::size_t>(workers)));
  run_workers(label, busy, [&](int) {
    for (std::size_t begin = 0; (begin = next.fetch_add(grain, std::memory_order_relaxed)) < count;) {
      work(begin, smaller(begin + grain, count));
    }
  });
}

}  // namespace ella::detail
