// The cores that this process may use, and which thread goes where. A core is what Linux calls a CPU.
#pragma once

#include <string>
#include <vector>

namespace ella::detail {

using Cores = std::vector<int>;

/// Those that the process began with. Binding leaves the first thread, and so any child, with fewer.
const Cores& usable_cores();
/// The cores of OpenMP's places. Empty if it has none, or is not the back end.
Cores openmp_cores();
/// How many threads can run all the time: no more than a control group's quota pays for, and at least one.
int usable_core_count();

/// For the calling thread. It allocates nothing, so that a child may call it after a fork.
void bind_to(const Cores& cores);

/// The sets of cores that a value of OMP_PLACES names, among `usable`. Throws InputError.
std::vector<Cores> parse_places(const std::string& text, const Cores& usable);
/// As OpenMP does under the policy `close`, `spread` or `primary`.
std::size_t place_of_thread(const std::string& policy, std::size_t thread, std::size_t threads, std::size_t places);

}  // namespace ella::detail
