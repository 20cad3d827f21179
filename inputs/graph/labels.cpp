#include "ella/inputs/graph/labels.hpp"

#include <algorithm>

#include "ella/inputs/base/memory.hpp"

namespace ella::detail {

Labels Labels::consecutive(Node nodes, std::uint64_t first) {
  Labels labels;
  labels.size_ = nodes;
  labels.first_ = first;
  return labels;
}

Labels Labels::numbers(std::vector<std::uint64_t> ascending) {
  Labels labels = consecutive(static_cast<Node>(ascending.size()), ascending.empty() ? 1 : ascending.front());
  if (!ascending.empty() && ascending.back() - ascending.front() >= ascending.size()) {
    labels.numbers_ = std::move(ascending);
  }
  return labels;
}

// Each is held twice, in a list that doubles as it grows and in a hash table, beside its node's own arrays.
void Labels::require_room(std::uint64_t count, std::uint64_t bytes) {
  require_memory(std::to_string(count) + " text labels",
                 220 * static_cast<double>(count) + 2 * static_cast<double>(bytes));
}

Node Labels::intern(const std::string& name) {
  const auto [entry, is_new] = nodes_by_name_.try_emplace(name, size_);
  if (is_new) {
    names_.push_back(name);
    ++size_;
    text_bytes_ += name.size();
    if (unchecked_bytes_ += name.size() + 256; unchecked_bytes_ > 1 << 20)
      require_room(size_, text_bytes_), unchecked_bytes_ = 0;
  }
  return entry->second;
}

std::string Labels::operator[](Node node) const {
  if (is_text()) return names_[node];
  return std::to_string(numbers_.empty() ? first_ + node : numbers_[node]);
}

std::optional<Node> Labels::find(const std::string& label) const {
  if (is_text()) {
    const auto found = nodes_by_name_.find(label);
    return found == nodes_by_name_.end() ? std::nullopt : std::optional(found->second);
  }
  const auto number = parse_whole(label);
  if (!number || *number < first_) return std::nullopt;
  if (numbers_.empty()) return *number - first_ < size_ ? std::optional(Node(*number - first_)) : std::nullopt;
  const auto found = std::lower_bound(numbers_.begin(), numbers_.end(), *number);
  if (found == numbers_.end() || *found != *number) return std::nullopt;
  return static_cast<Node>(found - numbers_.begin());
}

}  // namespace ella::detail
