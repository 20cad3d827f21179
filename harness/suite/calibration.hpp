#pragma once

#include <cstdint>

#include "ella/inputs/memory.hpp"

namespace ella::detail {

/// Fixed work that shows how fast the machine is just now: arithmetic and scattered reads, on every host thread.
/// It must never change, or new results could not be compared with stored ones.
class Calibration {
 public:
  Calibration();
  double seconds();

 private:
  Buffer<std::uint32_t> table_;
};

}  // namespace ella::detail
