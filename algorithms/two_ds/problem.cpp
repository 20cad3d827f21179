#include "ella/algorithms/two_ds/problem.hpp"

#include <algorithm>
#include <array>

#include "ella/algorithms/sdmds/problem.hpp"

namespace ella::detail {
namespace {

struct Dominators {
  Node count = 0;
  std::array<Node, 2> lowest{};

  Word pair() const { return Word{lowest[0]} << 32 | lowest[1]; }
};

template <class Visit>
void for_closed_row(const Adjacency& graph, Node i, const Visit& visit) {
  visit(i);
  for (const Node j : graph.neighbours(i)) visit(j);
}

std::ptrdiff_t occurrences(const std::vector<Word>& sorted, Word key) {
  const auto range = std::equal_range(sorted.begin(), sorted.end(), key);
  return range.second - range.first;
}

// Node i replaces members j and k exactly if it reaches every node whose dominators are all among j and k.
Finding find_replaceable_pair(const Adjacency& graph, const Value* values) {
  std::vector<Dominators> dominators(graph.nodes);
  for (Node member = 0; member < graph.nodes; ++member) {
    if (values[member] == 0) continue;
    for_closed_row(graph, member, [&](Node v) {
      if (dominators[v].count < 2) dominators[v].lowest[dominators[v].count] = member;
      ++dominators[v].count;
    });
  }
  std::vector<Node> unreached(graph.nodes);
  std::vector<Word> shared;
  for (const Dominators& of_node : dominators) {
    if (of_node.count == 1) ++unreached[of_node.lowest[0]];
    if (of_node.count == 2) shared.push_back(of_node.pair());
  }
  std::sort(shared.begin(), shared.end());

  std::vector<Node> owners;
  std::vector<Node> freed;
  std::vector<Word> reached_shared;
  for (Node i = 0; i < graph.nodes; ++i) {
    if (values[i] != 0) continue;
    owners.clear();
    freed.clear();
    reached_shared.clear();
    for_closed_row(graph, i, [&](Node v) {
      if (dominators[v].count == 1) owners.push_back(dominators[v].lowest[0]);
      if (dominators[v].count == 2) reached_shared.push_back(dominators[v].pair());
    });
    for (const Node owner : owners) {
      if (--unreached[owner] == 0) freed.push_back(owner);
    }
    for (const Node owner : owners) ++unreached[owner];
    if (freed.size() < 2) continue;
    std::sort(freed.begin(), freed.end());
    std::sort(reached_shared.begin(), reached_shared.end());
    for (auto j = freed.begin(); j != freed.end(); ++j) {
      for (auto k = j + 1; k != freed.end(); ++k) {
        const Word pair = Word{*j} << 32 | *k;
        if (occurrences(shared, pair) == occurrences(reached_shared, pair)) {
          return not_optimal("node {0} could replace the two members {1} and {2}", i, *j, *k);
        }
      }
    }
  }
  return std::nullopt;
}

Finding verify_two_ds(const Network& graph, const Value* values) {
  const Finding not_minimal = verify_domination(graph, {}, values);
  return not_minimal ? not_minimal : find_replaceable_pair(graph, values);
}

}  // namespace

ProblemDefinition two_ds_problem() {
  ProblemDefinition problem{"2ds", ValueKind::membership, verify_two_ds};
  problem.quality.better = Better::smaller;
  problem.is_local = true;
  return problem;
}

}  // namespace ella::detail
