#pragma once

#include <cstdint>
#include <vector>

#include "ella/inputs/formats/scanning.hpp"

namespace ella::detail {

/// The distinct labels of the pairs, ascending. Memory follows their number, not their size.
std::vector<std::uint64_t> distinct_labels(const PairBlocks& blocks);

/// Replaces each label by its position in `labels`, which has them all, ascending.
EdgeBlocks number_pairs(PairBlocks blocks, const std::vector<std::uint64_t>& labels);

}  // namespace ella::detail
