// ella's binary cache of a graph. docs/inputs.md gives the layout.
#pragma once

#include "ella/inputs/labelled_graph.hpp"
#include "ella/inputs/text/byte_source.hpp"
#include "ella/inputs/text/output_file.hpp"

namespace ella::detail {

bool is_binary_graph(ByteSource& source);
LabelledGraph read_binary_graph(ByteSource& source);
void write_binary_graph(const LabelledGraph& source, OutputFile& file);

}  // namespace ella::detail
