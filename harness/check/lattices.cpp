#include "ella/harness/check/lattices.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "ella/harness/check/trace.hpp"
#include "ella/inputs/base/error.hpp"

namespace ella::detail {

Lattices induce_lattices(const Algorithm& algorithm, const SmallInstance& instance) {
  constexpr std::size_t most_states = 4096;
  const RuleModel& model = *algorithm.model;
  const Network graph = instance.network();
  Lattices lattices;
  std::map<GlobalState, std::size_t> numbers;
  std::vector<Value> values(graph.nodes);
  for_each_state(local_states(model, graph), [&](const GlobalState& state) {
    std::transform(state.begin(), state.end(), values.begin(), model.value);
    const auto violation = find_violation(algorithm.problem, graph, values.data());
    if (violation && violation->is_infeasible) return;
    if (numbers.size() == most_states)
      throw InputError(fmt::format("too large to draw: more than {} feasible states", most_states));
    numbers.emplace(state, numbers.size());
    lattices.states.push_back(state);
  });

  std::vector<std::size_t> parent(numbers.size());
  std::iota(parent.begin(), parent.end(), 0);
  const auto root = [&](std::size_t state) {
    while (parent[state] != state) state = parent[state] = parent[parent[state]];
    return state;
  };
  for (std::size_t from = 0; from < lattices.states.size(); ++from) {
    for (Node i = 0; i < graph.nodes; ++i) {
      GlobalState next = lattices.states[from];
      const auto move = model.step(graph, next.data(), i);
      for (int k = 0; k < move.writes; ++k) next[move.nodes[k]] = move.states[k];
      if (!move.is_enabled() || numbers.count(next) == 0) continue;
      lattices.arrows.push_back({from, numbers[next], i});
      parent[root(from)] = root(numbers[next]);
    }
  }
  std::map<std::size_t, std::size_t> part_numbers;
  for (std::size_t state = 0; state < parent.size(); ++state)
    lattices.parts.push_back(part_numbers.emplace(root(state), part_numbers.size()).first->second);
  lattices.count = part_numbers.size();
  return lattices;
}

std::string Lattices::dot(const RuleModel& model) const {
  std::string text = "digraph lattices {\n  rankdir=BT;\n  node [shape=plaintext];\n";
  for (std::size_t part = 0; part < count; ++part) {
    text += fmt::format("  subgraph cluster_{} {{\n", part);
    for (std::size_t state = 0; state < states.size(); ++state) {
      if (parts[state] == part)
        text +=
            fmt::format("    s{} [label={}];\n", state, dot_string("(" + join(shown(model, states[state]), ",") + ")"));
    }
    text += "  }\n";
  }
  for (const Arrow& arrow : arrows)
    text += fmt::format("  s{} -> s{} [label=\" {}\"];\n", arrow.from, arrow.to, arrow.mover + 1);
  return text + "}\n";
}

}  // namespace ella::detail
