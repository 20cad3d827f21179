// How many threads the host's back end gets, and where they run. Every back end heeds the same OMP_* variables, so
// that one setting serves all sides of a comparison. No Kokkos shows here.
#pragma once

#include <optional>
#include <string>

namespace ella::detail {

/// One for each core that the process may use, within all limits that it has been given.
int most_threads_by_default();

/// Before Kokkos starts: the number to give it. Warns if that exceeds the cores, and throws InputError if the back end
/// may not start so many.
int prepare_host_threads(std::optional<int> asked, bool may_warn);

/// After it has started: pins the threads of a back end that does not do so itself.
void bind_host_threads();

/// `none`, or the policy and the places, as `spread:threads`.
std::string thread_binding();

}  // namespace ella::detail
