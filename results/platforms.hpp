// Telling platforms apart: what differs between two, and a name for each that people can read.
#pragma once

#include "ella/results/row.hpp"

namespace ella::detail {

/// A phrase for each of the compiler, Kokkos and the flags, if it differs. What either row does not say is passed over.
Names build_differences(const Row& before, const Row& after);

inline bool is_same_platform(const Row& a, const Row& b) {
  return a.machine() == b.machine() && build_differences(a, b).empty();
}

/// Gives each platform a name of its own, such as "openmp x2, clang 14.0.6 on Intel Xeon". A name has the back end,
/// threads and device, and what else it takes to tell it from the others. Rows that have names keep them.
Rows with_platform_names(Rows rows);

}  // namespace ella::detail
