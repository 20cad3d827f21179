#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "ella/inputs/base/text/words.hpp"
#include "ella/inputs/base/types.hpp"

namespace ella::detail {

/// What a file calls its nodes: consecutive numbers, ascending sparse numbers, or text.
class Labels {
 public:
  Labels() = default;
  static Labels consecutive(Node nodes, std::uint64_t first);
  static Labels numbers(std::vector<std::uint64_t> ascending);

  /// For text labels: the node of this name, which is new if the name is. Throws as `require_room` does.
  Node intern(const std::string& name);

  /// Throws InputError if so many text labels, of so many bytes in all, would not fit in memory.
  static void require_room(std::uint64_t count, std::uint64_t bytes);

  std::string operator[](Node node) const;
  std::optional<Node> find(const std::string& label) const;
  Node size() const { return size_; }
  bool is_text() const { return !names_.empty(); }
  /// Whether the labels are first, first + 1 and so on.
  bool counts_from(std::uint64_t first) const { return !is_text() && numbers_.empty() && first_ == first; }

 private:
  Node size_ = 0;
  std::uint64_t first_ = 1;
  std::vector<std::uint64_t> numbers_;
  std::uint64_t text_bytes_ = 0;
  std::uint64_t unchecked_bytes_ = 0;
  Names names_;
  std::unordered_map<std::string, Node> nodes_by_name_;
};

}  // namespace ella::detail
