#include "ella/inputs/states/values.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ella/inputs/base/error.hpp"

namespace ella::detail {
namespace {

std::uint64_t count_distinct(Node nodes, const Value* values) {
  std::vector<char> is_used(nodes + std::size_t{1});
  std::vector<Value> large;
  for (Node i = 0; i < nodes; ++i) {
    if (values[i] <= nodes) {
      is_used[values[i]] = 1;
    } else {
      large.push_back(values[i]);
    }
  }
  std::sort(large.begin(), large.end());
  return static_cast<std::uint64_t>(std::count(is_used.begin(), is_used.end(), 1) +
                                    (std::unique(large.begin(), large.end()) - large.begin()));
}

}  // namespace

Value empty_value(ValueKind kind, Node nodes, Node i) {
  return kind == ValueKind::colour ? nodes + i + 1 : kind == ValueKind::node ? no_node : 0;
}

Value random_value(ValueKind kind, const Adjacency& graph, Node max_degree, Node i, Dice& dice) {
  if (kind == ValueKind::membership) return dice.below(2);
  if (kind == ValueKind::colour) return 1 + dice.below(max_degree + 1);
  if (kind == ValueKind::number) return dice.below(graph.nodes + 1);
  const Node place = dice.below(graph.degree(i) + 1);
  return place < graph.degree(i) ? graph.neighbours(i)[place] : no_node;
}

std::uint64_t usual_size(ValueKind kind, Node nodes, const Value* values) {
  if (kind == ValueKind::membership) return static_cast<std::uint64_t>(std::count(values, values + nodes, 1));
  if (kind == ValueKind::node) return nodes - static_cast<std::uint64_t>(std::count(values, values + nodes, no_node));
  return count_distinct(nodes, values);
}

std::string usual_unit(ValueKind kind) {
  if (kind == ValueKind::membership) return "members";
  return kind == ValueKind::colour ? "colours" : kind == ValueKind::number ? "distinct values" : "pointers";
}

const char* describe_stray_value(ValueKind kind) {
  if (kind == ValueKind::membership) return "node {0} is neither in nor out";
  return kind == ValueKind::colour ? "node {0} has no colour" : "node {0} points outside the graph";
}

void require_kind(const std::string& what, ValueKind kind, Node nodes, Value value) {
  if (is_of_kind(kind, nodes, value)) return;
  const std::string wanted = kind == ValueKind::membership ? "1 or 0"
                             : kind == ValueKind::colour   ? "a colour from 1"
                                                           : fmt::format("a node below {}, or no_node", nodes);
  throw InputError(fmt::format("{} must be {}, not {}", what, wanted, value));
}

std::vector<Value> relabel(const std::vector<Value>& values, ValueKind kind, const std::vector<Node>& new_ids) {
  std::vector<Value> result = values;
  for (std::size_t i = 0; i < new_ids.size(); ++i) {
    const bool is_node = kind == ValueKind::node && values[i] != no_node;
    result[new_ids[i]] = is_node ? new_ids[values[i]] : values[i];
  }
  return result;
}

}  // namespace ella::detail
