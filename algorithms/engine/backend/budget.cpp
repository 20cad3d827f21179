#include "ella/algorithms/engine/backend/budget.hpp"

namespace ella::detail {

struct ReadClock {
  ELLA_INLINE void operator()(int /*thread*/, Count& time) const { time += now_nanoseconds(); }
};

namespace {

thread_local const Budget* running_budget = nullptr;

}  // namespace

Budget::Budget(const Limits& limits)
    : moves_(limits.moves),
      ends_(now_nanoseconds() + static_cast<std::uint64_t>(smaller(larger(limits.seconds, 0.0), 1e9) * 1e9)),
      outer_(running_budget) {
  running_budget = this;
}

Budget::~Budget() { running_budget = outer_; }

Deadline deadline_of_run() { return running_budget != nullptr ? running_budget->host_deadline() : Deadline{}; }

void stop_if_late() {
  if (!deadline_of_run().has_passed()) return;
  throw OutOfTime{{Status::timeout, running_budget->outcome().moves, running_budget->outcome().rounds}};
}

std::uint64_t device_clock_offset() {
  if constexpr (is_host_backend) return 0;
  static const std::uint64_t offset = [] {
    Count device = 0;
    Kokkos::parallel_reduce("ella::clock", 1, ReadClock(), device);
    return device - now_nanoseconds();
  }();
  return offset;
}

}  // namespace ella::detail
