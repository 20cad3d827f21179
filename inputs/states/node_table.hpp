#pragma once

#include <algorithm>
#include <vector>

#include "ella/inputs/base/text/table_reader.hpp"
#include "ella/inputs/graph/labels.hpp"

namespace ella::detail {

/// A CSV file whose first listed column names each node of a graph at most once.
class NodeTable {
 public:
  NodeTable(LineReader& lines, const Labels& labels, const Names& columns)
      : table_(lines, columns, TableReader::Header::optional),
        node_column_(columns[0]),
        labels_(labels),
        seen_(labels.size()) {}

  bool next() {
    if (!table_.next()) return false;
    const std::string label = cell(node_column_);
    const std::optional<Node> node = labels_.find(label);
    if (!node) fail("the graph has no node " + quote(label));
    if (seen_[*node]) fail("node " + quote(label) + " has a row already");
    node_ = *node;
    seen_[node_] = true;
    return true;
  }

  Node node() const { return node_; }
  std::string cell(const std::string& column) const { return table_.cell(column); }
  Node count_missing() const { return static_cast<Node>(std::count(seen_.begin(), seen_.end(), false)); }
  Node first_missing() const { return static_cast<Node>(std::find(seen_.begin(), seen_.end(), false) - seen_.begin()); }
  [[noreturn]] void fail(const std::string& cause) const { table_.fail(cause); }

 private:
  TableReader table_;
  std::string node_column_;
  const Labels& labels_;
  std::vector<bool> seen_;
  Node node_ = 0;
};

}  // namespace ella::detail
