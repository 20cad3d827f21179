// What the comments before an edge list say about it, as SNAP, KONECT and ella write them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "ella/inputs/formats/rows/sample.hpp"

namespace ella::detail {

struct Declarations {
  std::optional<std::uint64_t> nodes;
  std::optional<std::uint64_t> edges;
  bool is_konect = false;
  /// KONECT numbers the two sides of a bipartite graph each from 1.
  bool is_bipartite = false;
  std::uint64_t left = 0;
  /// What its third column holds, such as `signed` or `dynamic`.
  std::string konect_weights;
  /// A comment of two numbers alone, with which DynGraphLab's files begin.
  bool has_bare_counts = false;
  /// From `# Node:` comments, which keep the order of text labels and the labels of isolated nodes.
  Names labels;
  /// Without its mark. It may name the columns.
  std::string last_comment;

  Names names_in_last_comment() const;
  /// Reads away the comments that come next.
  void read_comments(LineReader& lines, const Dialect& dialect);
};

/// The `# Node:` line for a label, which is written as `cell` in the rows. If a spreadsheet could cut it into several
/// cells, and so find a formula in one, it is percent-encoded.
std::string node_comment(const std::string& label, const std::string& cell);

}  // namespace ella::detail
