#include "ella/algorithms/verifiers/verify.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace ella::detail {
namespace {

using Finding = std::optional<Violation>;

// The nodes of value `apart` must be independent, and no other node may be able to join them.
Finding verify_independence(const Adjacency& graph, const Value* values, Value apart, const char* adjacent,
                            const char* spare) {
  std::vector<char> is_touched(graph.nodes);
  for (Node i = 0; i < graph.nodes; ++i) {
    if (values[i] != apart) continue;
    for (const Node j : graph.neighbours(i)) is_touched[j] = 1;
  }
  Finding not_optimal;
  for (Node i = 0; i < graph.nodes; ++i) {
    if (values[i] == apart && is_touched[i] != 0) {
      const Neighbours row = graph.neighbours(i);
      return Violation{true, adjacent, i,
                       *std::find_if(row.begin(), row.end(), [&](Node j) { return values[j] == apart; })};
    }
    if (values[i] != apart && is_touched[i] == 0 && !not_optimal) not_optimal = Violation{false, spare, i};
  }
  return not_optimal;
}

Finding verify_domination(const Adjacency& graph, const ServiceSets& services, const Value* values) {
  std::vector<char> is_needed(graph.nodes);
  std::vector<Word> once;
  std::vector<Word> twice;
  for (std::size_t word = 0; word < services.words; ++word) {
    once.assign(graph.nodes, 0);
    twice.assign(graph.nodes, 0);
    for (Node i = 0; i < graph.nodes; ++i) {
      if (values[i] == 0) continue;
      for (const Node j : graph.neighbours(i)) {
        twice[j] |= once[j] & services.offered(i, word);
        once[j] |= services.offered(i, word);
      }
    }
    for (Node i = 0; i < graph.nodes; ++i) {
      const bool is_served = (services.demanded(i, word) & ~once[i]) == 0;
      if (values[i] == 0 && !is_served) return Violation{true, "node {0} is not dominated", i};
      if (values[i] == 0) continue;
      const auto depends_on_i = [&](Node j) {
        return values[j] == 0 && (services.demanded(j, word) & services.offered(i, word) & ~twice[j]) != 0;
      };
      const Neighbours row = graph.neighbours(i);
      if (!is_served || std::any_of(row.begin(), row.end(), depends_on_i)) is_needed[i] = 1;
    }
  }
  for (Node i = 0; i < graph.nodes; ++i) {
    if (values[i] != 0 && is_needed[i] == 0)
      return Violation{false, "node {0} could leave, so the set is not minimal", i};
  }
  return std::nullopt;
}

Finding verify_colouring(const Adjacency& graph, const Value* values) {
  Finding not_optimal;
  std::vector<Node> last_seen_from;
  for (Node i = 0; i < graph.nodes; ++i) {
    if (values[i] == 0) return Violation{true, "node {0} has no colour", i};
    if (last_seen_from.size() <= graph.degree(i)) last_seen_from.resize(graph.degree(i) + std::size_t{1}, no_node);
    Value lower_colours = 0;
    for (const Node j : graph.neighbours(i)) {
      const Value colour = values[j];
      if (colour == values[i]) return Violation{true, "node {0} has the same colour as its neighbour {1}", i, j};
      if (colour < values[i] && colour <= graph.degree(i) && last_seen_from[colour] != i) {
        last_seen_from[colour] = i;
        ++lower_colours;
      }
    }
    if (lower_colours != values[i] - 1 && !not_optimal) {
      not_optimal = Violation{false, "node {0} could take a lower colour, so this is no Grundy colouring", i};
    }
  }
  return not_optimal;
}

}  // namespace

std::string Violation::describe(const std::function<std::string(Node)>& label) const {
  return fmt::format(fmt::runtime(pattern), label(node), label(second), label(third));
}

std::string Violation::describe() const {
  return describe([](Node i) { return std::to_string(i + 1); });
}

Finding find_violation(Problem problem, const Adjacency& graph, const ServiceSets& services, const Value* values) {
  if (problem == Problem::colouring) return verify_colouring(graph, values);
  const Value* stray = std::find_if(values, values + graph.nodes, [](Value value) { return value > 1; });
  if (stray != values + graph.nodes)
    return Violation{true, "node {0} is neither in nor out", static_cast<Node>(stray - values)};
  if (problem == Problem::mis) {
    return verify_independence(graph, values, 1, "node {0} and its neighbour {1} are both in the set",
                               "node {0} could join, so the set is not maximal");
  }
  if (problem == Problem::mvc) {
    return verify_independence(graph, values, 0, "the edge from node {0} to {1} is not covered",
                               "node {0} could leave, so the cover is not minimal");
  }
  if (problem == Problem::sdmds) return verify_domination(graph, services, values);
  const Finding not_minimal = verify_domination(graph, {}, values);
  return not_minimal ? not_minimal : find_replaceable_pair(graph, values);
}

std::uint64_t solution_size(Problem problem, const std::vector<Value>& values) {
  if (problem != Problem::colouring) return static_cast<std::uint64_t>(std::count(values.begin(), values.end(), 1));
  std::vector<char> is_used(values.size() + 1);
  std::vector<Value> large;
  for (const Value colour : values) {
    if (colour < is_used.size()) {
      is_used[colour] = 1;
    } else {
      large.push_back(colour);
    }
  }
  std::sort(large.begin(), large.end());
  return static_cast<std::uint64_t>(std::count(is_used.begin(), is_used.end(), 1) +
                                    (std::unique(large.begin(), large.end()) - large.begin()));
}

}  // namespace ella::detail
