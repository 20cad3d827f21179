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

  /// For a graph that gains nodes. Among numbers, a new label may be any number, or text.
  Node find_or_add(const std::string& label);

  /// Takes back the last labels that `find_or_add` has added.
  void shorten(Node size);

  /// Throws InputError if so many text labels, of so many bytes in all, would not fit in memory.
  static void require_room(std::uint64_t count, std::uint64_t bytes);

  std::string operator[](Node node) const;
  std::optional<Node> find(const std::string& label) const;
  Node size() const { return size_; }
  bool is_text() const { return has_text_; }
  /// Whether the labels are numbers, in the order of their nodes.
  bool ascends() const { return names_.empty(); }
  /// Whether the labels are first, first + 1 and so on.
  bool counts_from(std::uint64_t first) const { return ascends() && numbers_.empty() && first_ == first; }

 private:
  /// The first nodes have a number, and the rest a name.
  Node numbered() const { return size_ - static_cast<Node>(names_.size()); }
  std::optional<Node> find_numbered(std::uint64_t number) const;
  Node find_or_name(const std::string& name);

  Node size_ = 0;
  std::uint64_t first_ = 1;
  std::vector<std::uint64_t> numbers_;
  std::uint64_t text_bytes_ = 0;
  std::uint64_t unchecked_bytes_ = 0;
  bool has_text_ = false;
  /// False once `intern` has been called: 7 and 07 are then two labels.
  bool reads_numbers_ = true;
  Names names_;
  std::unordered_map<std::string, Node> nodes_by_name_;
};

}  // namespace ella::detail
