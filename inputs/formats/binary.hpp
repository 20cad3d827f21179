// ella's binary cache of a graph. docs/inputs.md gives the layout.
#pragma once

#include "ella/inputs/base/text/byte_source.hpp"
#include "ella/inputs/base/text/output_file.hpp"
#include "ella/inputs/graph/labelled_graph.hpp"

namespace ella::detail {

bool is_binary_graph(ByteSource& source);
LabelledGraph read_binary_graph(ByteSource& source);
void write_binary_graph(const LabelledGraph& source, OutputFile& file);

}  // namespace ella::detail
