// How a host kernel ends in the middle of a pass, which on a large graph may take far longer than the time that is
// left.
#pragma once

#include "ella/algorithms/engine/backend/portable.hpp"
#include "ella/algorithms/engine/model/solver.hpp"

namespace ella::detail {

/// A moment on the clock that kernels read.
struct Deadline {
  std::uint64_t nanoseconds = UINT64_MAX;

  ELLA_INLINE bool has_passed() const {
    return nanoseconds == 0 || (nanoseconds != UINT64_MAX && now_nanoseconds() > nanoseconds);
  }
};

/// On the host's clock, for the run that this thread has begun. It never passes if there is none.
Deadline deadline_of_run();

/// Throws OutOfTime if that has passed. A pass that was cut short calls it, so that nothing reads its half-done work.
void stop_if_late();

}  // namespace ella::detail
