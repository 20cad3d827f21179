#pragma once

#include <cstdint>

namespace ella::detail {

/// How often the ranks talk under `bulk`.
struct BulkSettings {
  /// The visits to nodes that a rank makes between two exchanges; with 0, it works until it is silent.
  std::uint64_t superstep = 0;
  /// The exchanges from one test for the end to the next.
  std::uint64_t check_every = 1;
};

}  // namespace ella::detail
