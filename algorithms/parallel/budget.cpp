#include "ella/algorithms/parallel/budget.hpp"

namespace ella::detail {
namespace {

struct ReadClock {
  ELLA_INLINE Count operator()(std::size_t /*thread*/) const { return now_nanoseconds(); }
};

}  // namespace

std::uint64_t device_clock_offset() {
  if constexpr (is_host_backend) return 0;
  static const std::uint64_t offset = [] {
    const std::uint64_t device = sum_over_threads("ella::clock", 1, ReadClock());
    return device - now_nanoseconds();
  }();
  return offset;
}

}  // namespace ella::detail
