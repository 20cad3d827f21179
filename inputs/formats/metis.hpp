#pragma once

#include <cstdint>
#include <string_view>

namespace ella::detail {

/// The line `nodes edges [fmt [ncon]]`.
struct MetisHeader {
  std::uint64_t nodes = 0;
  std::uint64_t edges = 0;
  /// The size and weights that stand before a node's neighbours.
  std::uint64_t leading_fields = 0;
  bool has_edge_weights = false;
  bool may_be_multigraph = false;
};

/// Throws InputError with the cause alone.
MetisHeader parse_metis_header(std::string_view line);

}  // namespace ella::detail
