// The kinds of value that a solution may give its nodes, and what is usual for each.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "ella/inputs/base/types.hpp"

namespace ella {

enum class ValueKind {
  /// 1 or 0.
  membership,
  /// From 1.
  colour,
  number,
  /// A node, or `no_node`. It follows that node through a change of ids, and files give it by its label.
  node
};

/// The seeded random numbers of one node.
class Dice {
 public:
  explicit Dice(std::uint64_t bits) : bits_(bits) {}

  /// From 0 to `bound` - 1.
  Value below(std::uint64_t bound) {
    const auto value = static_cast<Value>(detail::high_product(bits_, bound));
    bits_ = detail::mix(bits_, 0);
    return value;
  }

 private:
  std::uint64_t bits_;
};

namespace detail {

/// OUT, the colour n + id, 0, or no node.
Value empty_value(ValueKind kind, Node nodes, Node i);
/// IN or OUT; a colour up to the largest degree plus one; a number up to n; or a neighbour or no node.
Value random_value(ValueKind kind, const Adjacency& graph, Node max_degree, Node i, Dice& dice);

/// How many nodes are members or point at a node, or how many distinct colours or numbers there are.
std::uint64_t usual_size(ValueKind kind, Node nodes, const Value* values);
/// What that size counts.
std::string usual_unit(ValueKind kind);

inline bool is_of_kind(ValueKind kind, Node nodes, Value value) {
  if (kind == ValueKind::membership) return value <= 1;
  if (kind == ValueKind::colour) return value > 0;
  return kind == ValueKind::number || value < nodes || value == no_node;
}
/// What is wrong with a node, called {0}, whose value is not.
const char* describe_stray_value(ValueKind kind);
/// Throws InputError, in which `what` is the value, unless it is of that kind.
void require_kind(const std::string& what, ValueKind kind, Node nodes, Value value);

/// The same solution with node i called `new_ids[i]`. No ids at all change nothing.
std::vector<Value> relabel(const std::vector<Value>& values, ValueKind kind, const std::vector<Node>& new_ids);

}  // namespace detail
}  // namespace ella
