// One reader a format. Each throws InputError with the file, the line and the cause.
#pragma once

#include <optional>
#include <string>

#include "ella/inputs/labelled_graph.hpp"
#include "ella/inputs/text/line_reader.hpp"

namespace ella::detail {

enum class Format { edgelist, mtx, dimacs, metis, pace, adjacency, binary };

const Names& format_names();
/// Takes the usual aliases too.
Format parse_format(const std::string& name);
/// By the extension, with or without .gz.
std::optional<Format> format_of_path(const std::string& path);
/// By the content, then the extension. Reads nothing away.
Format detect_text_format(LineReader& lines);

struct ReadOptions {
  std::optional<Format> format;
  /// Whether an edge list's first row names its columns.
  std::optional<bool> header;
};

LabelledGraph read_graph(ByteSource& source, const ReadOptions& options = {});

LabelledGraph read_edge_list(LineReader& lines, std::optional<bool> header);
LabelledGraph read_matrix_market(LineReader& lines);
/// DIMACS and PACE, which differ only in the letter before an edge.
LabelledGraph read_dimacs(LineReader& lines);
LabelledGraph read_metis(LineReader& lines);
LabelledGraph read_adjacency_graph(LineReader& lines);

}  // namespace ella::detail
