// Cutting a process off from the network.
#pragma once

namespace ella::detail {

/// Moves this process, which must have one thread, into a network namespace that has only loopback. It calls only what
/// is safe between fork and exec. False if the system does not allow it; the process may then have no network at all.
bool confine_to_loopback();

/// Whether that would work, as a child has found.
bool can_confine_to_loopback();

}  // namespace ella::detail
