// To keep a long row sorted, each change would shift half of it. So its changes wait: a new neighbour is put at the
// row's end, and an erased one stays where it is. They are sorted in when the row is read, or when they are many.
#pragma once

#include <unordered_map>

#include "ella/inputs/base/types.hpp"

namespace ella::detail {

/// Each function takes a long row as it is stored.
class RowBacklogs {
 public:
  bool is_empty() const { return backlogs_.empty(); }
  /// It must not be empty.
  Node any_row() const { return backlogs_.begin()->first; }
  Node erased_entries(Node i) const;
  bool contains(Node i, Neighbours row, Node j) const;
  bool is_due(Node i, Neighbours row) const;

  /// Returns true if the row has no entry for j, which the caller must then append.
  bool note_insertion(Node i, Neighbours row, Node j);
  void note_erasure(Node i, Neighbours row, Node j);
  /// Makes the row what it should be, and returns its new end.
  Node* sort_in(Node i, Node* first, Node* last);

 private:
  struct Backlog {
    /// So many entries are in order.
    Node sorted = 0;
    Node erased = 0;
    /// For the neighbours that have changed.
    std::unordered_map<Node, bool> is_present{};
  };

  Backlog& backlog_of(Node i, Neighbours row) { return backlogs_.try_emplace(i, Backlog{row.size()}).first->second; }

  std::unordered_map<Node, Backlog> backlogs_;
};

}  // namespace ella::detail
