#include "ella/algorithms/engine/dynamic/change_log.hpp"

#include <algorithm>

namespace ella::detail {

ChangeLog::ChangeLog(std::vector<Value> values)
    : values_(std::move(values)), is_recorded_(words_for(values_.size())), first_new_(values_.size()) {}

void ChangeLog::add_node(Value value) {
  values_.push_back(value);
  is_recorded_.resize(words_for(values_.size()));
}

void ChangeLog::close(std::vector<Node>& changed) {
  changed.clear();
  for (const Entry entry : entries_) {
    is_recorded_[entry.node / 64] = 0;
    if (values_[entry.node] != entry.old && entry.node < first_new_) changed.push_back(entry.node);
  }
  entries_.clear();
  if (!std::is_sorted(changed.begin(), changed.end())) std::stable_sort(changed.begin(), changed.end());
  for (; first_new_ < values_.size(); ++first_new_) changed.push_back(static_cast<Node>(first_new_));
}

}  // namespace ella::detail
