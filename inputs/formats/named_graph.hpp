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

/// Nothing unless each node has a name of its own.
std::optional<Labels> labels_from_names(const Names& names, Node nodes);

/// If all the text labels are numbers, they become numbers, and the nodes take their order.
LabelledGraph graph_of_named_edges(const std::string& format, Labels labels, EdgeBlocks edges);

struct NamedGraph {
  Labels labels;
  EdgeCollector edges;

  Node node(const std::string& label);
  void add_edge(const std::string& from, const std::string& to);
  /// Adds isolated nodes until there are so many: the lowest unused numbers from 1 if all labels are numbers.
  void pad_to(std::uint64_t nodes);
  LabelledGraph finish(const std::string& format) {
    return graph_of_named_edges(format, std::move(labels), edges.take());
  }
};

}  // namespace ella::detail
