#pragma once

#include <cstdint>

#include "ella/inputs/base/memory.hpp"

namespace ella::detail {

/// Fixed work that shows how fast the machine is just now: arithmetic, barriers and traffic between caches.
/// It must never change, or new results could not be compared with stored ones.
class Calibration {
 public:
  Calibration();
  double seconds();

 private:
  Buffer<std::uint32_t> table_;
};

}  // namespace ella::detail
