#pragma once

#include <cstdint>
#include <optional>

#include "ella/inputs/formats/readers.hpp"
#include "ella/inputs/formats/rows/declarations.hpp"
#include "ella/inputs/formats/rows/header.hpp"

namespace ella::detail {

/// What the first lines of an edge list say about the rest.
struct EdgeListLayout {
  /// A first row of two whole numbers: an edge, or the numbers of nodes and edges. Only the rest of the file can tell.
  struct FirstPair {
    std::uint64_t nodes;
    std::uint64_t edges;
    std::uint64_t line;
    /// The rows after it have more cells.
    bool is_narrower;
  };

  Dialect dialect;
  Declarations declared;
  Ends ends{0, 1};
  /// The cells of the row that names the columns, if there is one.
  Names header{};
  /// Those, or the names in a comment.
  Names column_names{};
  /// Neo4j lists its nodes among the edges, with their labels in this column.
  std::optional<std::size_t> node_column{};
  /// Cytoscape writes `from (interaction) to` in one cell. This is the column of the interaction.
  std::optional<std::size_t> interaction_column{};
  std::optional<FirstPair> first_pair{};
  /// A number alone before the edges: of nodes or of edges.
  std::optional<std::uint64_t> lone_count{};
  /// Whether an early row has two numbers, so that text labels come as a surprise.
  bool has_numbers = false;
  Names notes{};
  std::vector<std::pair<std::string, std::string>> reading{};
};

/// What the cells of a stream of changes have shown, beyond what those of a graph would.
struct StreamHints {
  Ends ends{0, 1};
  /// Those of the operations and the times.
  Columns other_columns{};
  /// Where the rows begin that have those. 0 for a plain list of edges.
  std::uint64_t first_line = 0;
  bool has_operations = false;
};

/// Reads away the titles and header before the first edge. Throws InputError if the rows do not look like edges.
EdgeListLayout read_edge_list_layout(LineReader& lines, RowSample sample, Declarations declared,
                                     const ReadOptions& options, const StreamHints* stream = nullptr);

/// Reads away the first comments, and samples the rows after them.
RowSample sample_after_comments(LineReader& lines, const ReadOptions& options, Declarations& declared);

}  // namespace ella::detail
