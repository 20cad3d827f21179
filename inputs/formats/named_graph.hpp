// Building a graph from a file that is read in order, and names its nodes. Errors have the cause alone.
#pragma once

#include <optional>
#include <string>

#include "ella/inputs/formats/scanning.hpp"

namespace ella::detail {

/// 007 and 2E4 are names, though 7.0 and 2.0e+04 are numbers.
std::optional<std::uint64_t> label_number(std::string_view label);

/// With two modes, the same label on the two sides means two nodes.
inline std::string label_on_side(const std::string& label, int side) { return (side == 0 ? "1:" : "2:") + label; }

/// Edges, for as long as they fit in memory.
class EdgeCollector {
 public:
  void add(Node from, Node to);
  Offset size() const { return size_; }
  EdgeBlocks take() { return std::move(blocks_); }

 private:
  EdgeBlocks blocks_;
  Offset size_ = 0;
};

/// Whether all are numbers, and two of them the same one, as 7 and 7.0 are.
bool spell_a_number_twice(const Labels& labels);

/// Nothing unless each node has a name of its own.
std::optional<Labels> labels_from_names(const Names& names, Node nodes);

/// If all the text labels are numbers, they become numbers, and the nodes take their order.
LabelledGraph graph_of_named_edges(const std::string& format, Labels labels, EdgeBlocks edges);

struct NamedGraph {
  Labels labels;
  EdgeCollector edges;

  Node node(const std::string& label);
  void add_edge(const std::string& from, const std::string& to);
  /// For a format in which the empty string is a name too. That gets a label, since a solution file needs one.
  Node node_of_any_name(const std::string& name);
  /// Adds isolated nodes until there are so many: the lowest unused numbers from 1 if all labels are numbers.
  void pad_to(std::uint64_t nodes);
  LabelledGraph finish(const std::string& format) {
    return graph_of_named_edges(format, std::move(labels), edges.take());
  }
  /// For a format whose names are strings: 1 and 1.0 are two nodes there, though a spreadsheet mixes them up.
  LabelledGraph finish_exactly(const std::string& format);

 private:
  bool has_empty_name_ = false;
};

}  // namespace ella::detail
