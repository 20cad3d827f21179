#pragma once

#include <string>

#include "ella/inputs/formats/readers.hpp"

namespace ella::detail {

/// Edge lists and the binary cache keep the labels; the other formats number the nodes in order.
void write_graph(const LabelledGraph& source, Format format, const std::string& path);

}  // namespace ella::detail
