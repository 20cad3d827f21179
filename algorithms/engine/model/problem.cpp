#include "ella/algorithms/engine/model/problem.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "ella/inputs/base/error.hpp"

namespace ella {

std::string Violation::describe(Node nodes, const std::function<std::string(Node)>& label) const {
  const std::array<Node, 3> named = {node, second, third};
  std::string text;
  for (std::size_t at = 0; at < pattern.size(); ++at) {
    const std::string_view next = std::string_view(pattern).substr(at, 3);
    if (next != "{0}" && next != "{1}" && next != "{2}") {
      text += pattern[at];
      continue;
    }
    const Node i = named[static_cast<std::size_t>(next[1] - '0')];
    text += i < nodes ? label(i) : "none";
    at += 2;
  }
  return text;
}

std::string Violation::describe() const {
  return describe(no_node, [](Node i) { return std::to_string(i + 1); });
}

namespace detail {
namespace {

Node first_stray_value(ValueKind kind, Node nodes, const Value* values) {
  const Value* stray =
      std::find_if(values, values + nodes, [=](Value value) { return !is_of_kind(kind, nodes, value); });
  return stray == values + nodes ? no_node : static_cast<Node>(stray - values);
}

// A value of the wrong kind could send a kernel outside its arrays.
Value checked_value(const ProblemDefinition& problem, const char* source, Node nodes, Value value) {
  if (!is_of_kind(problem.kind, nodes, value))
    require_kind(fmt::format("a value in the {} start of {}", source, problem.name), problem.kind, nodes, value);
  return value;
}

std::function<Value(Node, Dice&)> random_values(const ProblemDefinition& problem, const Network& network) {
  return [&](Node i, Dice& dice) {
    return checked_value(problem, "random", network.nodes, problem.random(network, i, dice));
  };
}

}  // namespace

ProblemDefinition define(ProblemMaker make) {
  ProblemDefinition problem = make();
  problem.name = keyword(problem.name);
  if (problem.name.empty() || !problem.verify) throw InputError("a problem needs a name and a verifier");
  if (problem.is_in_domain && problem.domain.empty()) problem.domain = "a graph of its domain";
  const ValueKind kind = problem.kind;
  if (!problem.clean)
    problem.clean = [kind](const Network& network, Node i) { return empty_value(kind, network.nodes, i); };
  if (!problem.random) {
    problem.random = [kind](const Network& network, Node i, Dice& dice) {
      return random_value(kind, network, network.max_degree, i, dice);
    };
  }
  if (problem.quality.unit.empty()) problem.quality.unit = problem.quality.measure ? "units" : usual_unit(kind);
  if (!problem.quality.measure) {
    problem.quality.measure = [kind](const Network& network, const Value* values) {
      return usual_size(kind, network.nodes, values);
    };
  }
  return problem;
}

void require_domain(const ProblemDefinition& problem, const Network& network, const std::string& graph_name) {
  if (!problem.is_in_domain || problem.is_in_domain(network)) return;
  throw InputError(fmt::format("{} needs {}, and {} is not that", problem.name, problem.domain, graph_name));
}

Finding find_violation(const ProblemDefinition& problem, const Network& network, const Value* values) {
  const Node stray = first_stray_value(problem.kind, network.nodes, values);
  return stray == no_node ? problem.verify(network, values) : infeasible(describe_stray_value(problem.kind), stray);
}

std::uint64_t solution_size(const ProblemDefinition& problem, const Network& network, const Value* values) {
  return first_stray_value(problem.kind, network.nodes, values) == no_node ? problem.quality.measure(network, values)
                                                                           : 0;
}

StartSpec start_for(const ProblemDefinition& problem, const StartSpec& start) {
  if (start.kind == StartSpec::Kind::clean) return StartSpec::parse(problem.starts_full ? "full" : "empty");
  if (start.kind == StartSpec::Kind::full && problem.kind == ValueKind::node)
    throw InputError(problem.name + " has no start 'full', since its values are nodes");
  return start;
}

Value empty_value(const ProblemDefinition& problem, const Network& network, Node i) {
  return checked_value(problem, "clean", network.nodes, problem.clean(network, i));
}

std::vector<Value> empty_values(const ProblemDefinition& problem, const Network& network) {
  std::vector<Value> values(network.nodes);
  for (Node i = 0; i < network.nodes; ++i) values[i] = empty_value(problem, network, i);
  return values;
}

Value clean_value(const ProblemDefinition& problem, const Network& network, Node i) {
  return problem.starts_full ? 1 : empty_value(problem, network, i);
}

std::vector<Value> clean_values(const ProblemDefinition& problem, const Network& network) {
  return problem.starts_full ? full_values(network.nodes) : empty_values(problem, network);
}

std::vector<Fault> draw_faults(const ProblemDefinition& problem, const Network& network, std::uint64_t count,
                               std::uint64_t seed) {
  return draw_faults(network.nodes, count, seed, random_values(problem, network));
}

Fault draw_fault(const ProblemDefinition& problem, const Network& network, Node i, std::uint64_t seed) {
  return draw_fault(i, seed, random_values(problem, network));
}

const std::string& name_of(Better better) {
  static const Names names = {"neither", "smaller", "larger"};
  return names[static_cast<std::size_t>(better)];
}

}  // namespace detail
}  // namespace ella
