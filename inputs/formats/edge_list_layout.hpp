#pragma once

#include <cstdint>
#include <optional>

#include "ella/inputs/text/line_reader.hpp"
#include "ella/inputs/text/words.hpp"

namespace ella::detail {

/// What the first lines of an edge list say about the rest.
struct EdgeListLayout {
  /// ' ' stands for any run of blanks.
  char separator = ' ';
  std::size_t from_column = 0;
  std::size_t to_column = 1;
  /// The fields of the row that names the columns, if there is one.
  Names header;
  bool has_more_columns = false;
  /// Whether an early row has two numbers, so that text labels come as a surprise.
  bool has_numbers = false;
  /// From the comments of SNAP and KONECT.
  std::optional<std::uint64_t> declared_nodes;
  std::optional<std::uint64_t> declared_edges;
  /// KONECT numbers the two sides of a bipartite graph each from 1.
  bool is_bipartite = false;
  std::uint64_t declared_left = 0;
  /// From `# Node:` comments, which keep the order of text labels and the labels of isolated nodes.
  Names declared_labels;
  Names notes;
};

/// Reads away the comments, titles and header before the first edge.
EdgeListLayout read_edge_list_layout(LineReader& lines, std::optional<bool> has_header);

/// A comment starts with %, # or //; in quotes these start a label.
bool is_edge_list_comment(std::string_view line);

}  // namespace ella::detail
