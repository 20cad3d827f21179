// A limit on the work of following damage on one thread. Around a hub that can cost far more than a scan of the whole
// graph, so whoever runs out gives up, and the scan takes over from the state as it is.
#pragma once

#include "ella/inputs/base/types.hpp"

namespace ella::detail {

class WorkLimit {
 public:
  /// A step is the reading of one entry of a row.
  ELLA_INLINE explicit WorkLimit(Offset steps) : left_(static_cast<std::int64_t>(steps)), longest_row_(steps) {}

  ELLA_INLINE bool is_spent() const { return left_ < 0; }
  ELLA_INLINE void spend(Offset steps) { left_ -= static_cast<std::int64_t>(steps); }

  /// Once the limit is spent every row is empty, so that all scans unwind. What they found must then be dropped.
  ELLA_INLINE Neighbours allow(Neighbours row) {
    if (row.size() > longest_row_) left_ = -1;
    return is_spent() ? Neighbours{row.first, row.first} : row;
  }

 private:
  std::int64_t left_;
  Offset longest_row_;
};

/// For code that serves both whole passes and repairs.
struct Unmetered {
  ELLA_INLINE void spend(Offset /*steps*/) const {}
  ELLA_INLINE Neighbours allow(Neighbours row) const { return row; }
};

struct Metered {
  WorkLimit* limit;

  ELLA_INLINE void spend(Offset steps) const { limit->spend(steps); }
  ELLA_INLINE Neighbours allow(Neighbours row) const { return limit->allow(row); }
};

}  // namespace ella::detail
