#include "ella/inputs/graph/row_backlogs.hpp"

#include <algorithm>
#include <vector>

namespace ella::detail {
namespace {

// These two take ascending lists, and move the stretches between their nodes whole. They return the new end.
Node* remove_sorted(Node* first, Node* last, const std::vector<Node>& nodes) {
  Node* out = nullptr;
  for (const Node node : nodes) {
    Node* at = std::lower_bound(first, last, node);
    if (at == last || *at != node) continue;
    out = out == nullptr ? at : std::copy(first, at, out);
    first = at + 1;
  }
  return out == nullptr ? last : std::copy(first, last, out);
}

Node* insert_sorted(Node* first, Node* last, const std::vector<Node>& nodes) {
  Node* const end = last + nodes.size();
  for (std::size_t left = nodes.size(); left > 0; --left) {
    Node* at = std::lower_bound(first, last, nodes[left - 1]);
    std::copy_backward(at, last, last + left);
    at[left - 1] = nodes[left - 1];
    last = at;
  }
  return end;
}

}  // namespace

Node RowBacklogs::erased_entries(Node i) const {
  const auto found = backlogs_.find(i);
  return found == backlogs_.end() ? 0 : found->second.erased;
}

bool RowBacklogs::contains(Node i, Neighbours row, Node j) const {
  const auto found = backlogs_.find(i);
  if (found == backlogs_.end()) return row.contains(j);
  const Backlog& backlog = found->second;
  const auto changed = backlog.is_present.find(j);
  if (changed != backlog.is_present.end()) return changed->second;
  return Neighbours{row.first, row.first + backlog.sorted}.contains(j);
}

// A backlog then takes less memory than its row, and sorting it in costs each change a few dozen moved entries.
bool RowBacklogs::is_due(Node i, Neighbours row) const { return backlogs_.at(i).is_present.size() > row.size() / 64; }

bool RowBacklogs::note_insertion(Node i, Neighbours row, Node j) {
  Backlog& backlog = backlog_of(i, row);
  const bool is_new = backlog.is_present.insert_or_assign(j, true).second;
  if (!is_new) --backlog.erased;
  return is_new;
}

void RowBacklogs::note_erasure(Node i, Neighbours row, Node j) {
  Backlog& backlog = backlog_of(i, row);
  backlog.is_present[j] = false;
  ++backlog.erased;
}

Node* RowBacklogs::sort_in(Node i, Node* first, Node* last) {
  const auto found = backlogs_.find(i);
  if (found == backlogs_.end()) return last;
  const Backlog& backlog = found->second;
  std::vector<Node> erased, inserted;
  for (const auto& [j, is_present] : backlog.is_present) {
    if (!is_present) erased.push_back(j);
  }
  Node* const sorted_end = first + backlog.sorted;
  std::copy_if(sorted_end, last, std::back_inserter(inserted), [&](Node j) { return backlog.is_present.at(j); });
  std::sort(erased.begin(), erased.end());
  std::sort(inserted.begin(), inserted.end());
  backlogs_.erase(found);
  return insert_sorted(first, remove_sorted(first, sorted_end, erased), inserted);
}

}  // namespace ella::detail
