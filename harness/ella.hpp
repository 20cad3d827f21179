// The library. docs/library.md describes it; anything in ella::detail may change.
#pragma once

#include <Kokkos_Core.hpp>

#include "ella/algorithms/engine/from_rules.hpp"
#include "ella/harness/commands/command_line.hpp"
#include "ella/harness/library/library.hpp"
#include "ella/inputs/base/error.hpp"

namespace ella {

namespace detail {

// A negative or huge entry becomes one that the checks refuse.
template <class T, class View>
Buffer<T> copy_entries(const View& view) {
  const auto host = Kokkos::create_mirror_view_and_copy(Kokkos::HostSpace(), view);
  Buffer<T> entries(host.extent(0));
  for (std::size_t k = 0; k < entries.size(); ++k)
    entries[k] = static_cast<T>(smaller(static_cast<std::uint64_t>(host(k)), std::uint64_t{T(~T{0})}));
  return entries;
}

}  // namespace detail

/// Copies compressed rows from two one-dimensional views of any integer type and memory space. Rows may be unsorted,
/// one-sided, or have loops and repeats. Throws InputError if an offset or a target is out of range.
template <class Offsets, class Targets>
Graph graph_from_csr(const Offsets& offsets, const Targets& targets) {
  return Graph(detail::checked_graph(detail::copy_entries<Offset>(offsets), detail::copy_entries<Node>(targets)));
}

/// Gives a rule set, and its problem, every schedule, the checker and the command line.
template <class Rules>
void add_rules(Registry& registry, const Claims& claims) {
  registry.add(detail::algorithm_of<Rules>(claims, detail::maker_of(Rules::problem)));
}

}  // namespace ella
