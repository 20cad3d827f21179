#include "ella/harness/library/library.hpp"

#include <fmt/format.h>

#include "ella/inputs/base/error.hpp"
#include "ella/inputs/formats/graph_source.hpp"

namespace ella {

void detail::require_one_each(const char* what, std::size_t count, Node nodes) {
  if (count != nodes)
    throw InputError(fmt::format("{} for {}, but the graph has {}", what, detail::counted(count, "node"), nodes));
}

detail::Instance detail::pose(const ProblemDefinition& problem, const Graph& graph, const Services& services,
                              const detail::ParameterList& declared, const ParameterValues& given) {
  detail::ParameterChoice choice;
  for (const auto& [name, value] : given)
    choice.set(detail::require_parameter(declared, name, problem.name), std::to_string(value));
  const detail::Labels from_zero = detail::Labels::consecutive(graph.nodes(), 0);
  detail::Instance instance =
      detail::Instance(graph.rows(), services).with_parameters(choice.values(declared, graph.adjacency(), from_zero));
  detail::require_domain(problem, instance.network(), "the graph");
  return instance;
}

detail::HostGraph detail::checked_graph(Buffer<Offset> offsets, Buffer<Node> targets) {
  if (offsets.size() == 0) throw InputError("compressed rows need one offset more than there are nodes");
  require_graph_fits(static_cast<double>(offsets.size() - 1), static_cast<double>(targets.size()) / 2);
  require_valid_rows(offsets, targets);
  return graph_from_rows(std::move(offsets), std::move(targets));
}

Graph Graph::load(const std::string& source) { return Graph(detail::GraphSource::parse(source, 1).load().graph); }

Solution solve(const Graph& graph, const std::string& algorithm, const Options& options) {
  return solve(graph, algorithm, options, Registry());
}

Solution solve(const Graph& graph, const std::string& algorithm, const Options& options, const Registry& registry) {
  Stabilizer stabilizer(graph, algorithm, options, registry);
  const Outcome outcome = stabilizer.solve();
  return {outcome, stabilizer.values()};
}

std::optional<std::string> verify(const Graph& graph, Problem problem, const std::vector<Value>& values,
                                  const Services& services) {
  return verify(graph, definition_of(problem), values, services);
}

std::optional<std::string> verify(const Graph& graph, const ProblemDefinition& problem,
                                  const std::vector<Value>& values, const Services& services,
                                  const ParameterValues& parameters) {
  detail::require_one_each("values", values.size(), graph.nodes());
  if (!services.is_plain()) detail::require_one_each("services", services.nodes(), graph.nodes());
  const detail::Instance instance = detail::pose(problem, graph, services, problem.parameters, parameters);
  const Finding violation = detail::find_violation(problem, instance.network(), values.data());
  if (!violation) return std::nullopt;
  return violation->describe(graph.nodes(), [](Node i) { return std::to_string(i); });
}

}  // namespace ella
