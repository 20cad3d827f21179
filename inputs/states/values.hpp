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

namespace detail {

/// Throws that are decided beforehand, so that the checker can try them all.
struct DiceScript {
  static constexpr int most_throws = 8;

  /// How many were asked for, which may be too many.
  int throws = 0;
  Value outcomes[most_throws] = {};        // NOLINT(modernize-avoid-c-arrays): device code cannot use std::array
  std::uint64_t bounds[most_throws] = {};  // NOLINT(modernize-avoid-c-arrays)

  ELLA_INLINE Value next(std::uint64_t bound) {
    if (throws++ >= most_throws) return 0;
    bounds[throws - 1] = bound;
    return outcomes[throws - 1];
  }
};

}  // namespace detail

/// The seeded random numbers of one node.
class Dice {
 public:
  ELLA_INLINE explicit Dice(std::uint64_t bits, detail::DiceScript* script = nullptr) : bits_(bits), script_(script) {}

  /// From 0 to `bound` - 1.
  ELLA_INLINE Value below(std::uint64_t bound) {
    were_thrown_ = true;
    if (script_ != nullptr) return script_->next(bound);
    const auto value = static_cast<Value>(detail::high_product(bits_, bound));
    bits_ = detail::mix(bits_, 0);
    return value;
  }
  ELLA_INLINE bool were_thrown() const { return were_thrown_; }

 private:
  std::uint64_t bits_;
  detail::DiceScript* script_;
  bool were_thrown_ = false;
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
