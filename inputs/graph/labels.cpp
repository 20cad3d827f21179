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
  has_text_ = true;
  reads_numbers_ = false;
  return find_or_name(name);
}

Node Labels::find_or_add(const std::string& label) {
  const auto number = reads_numbers_ ? parse_whole(label) : std::nullopt;
  if (!number) return has_text_ = true, find_or_name(label);
  if (const auto known = find_numbered(*number)) return *known;
  if (counts_from(first_) && *number == first_ + size_) return size_++;
  return find_or_name(std::to_string(*number));
}

void Labels::shorten(Node size) {
  for (; size_ > size; --size_) {
    if (names_.empty()) continue;
    nodes_by_name_.erase(names_.back());
    names_.pop_back();
  }
}

Node Labels::find_or_name(const std::string& name) {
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
  if (node >= numbered()) return names_[node - numbered()];
  return std::to_string(numbers_.empty() ? first_ + node : numbers_[node]);
}

std::optional<Node> Labels::find(const std::string& label) const {
  const auto number = reads_numbers_ ? parse_whole(label) : std::nullopt;
  if (const auto known = number ? find_numbered(*number) : std::nullopt) return known;
  const auto found = nodes_by_name_.find(number ? std::to_string(*number) : label);
  return found == nodes_by_name_.end() ? std::nullopt : std::optional(found->second);
}

std::optional<Node> Labels::find_numbered(std::uint64_t number) const {
  if (number < first_) return std::nullopt;
  if (numbers_.empty()) return number - first_ < numbered() ? std::optional(Node(number - first_)) : std::nullopt;
  const auto found = std::lower_bound(numbers_.begin(), numbers_.end(), number);
  if (found == numbers_.end() || *found != number) return std::nullopt;
  return static_cast<Node>(found - numbers_.begin());
}

}  // namespace ella::detail
