// What the tests share.
#pragma once

#include <gmock/gmock.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "ella/harness/registry/method.hpp"
#include "ella/harness/registry/registry.hpp"
#include "ella/inputs/base/parallel.hpp"
#include "ella/inputs/base/process.hpp"
#include "ella/inputs/base/scratch_folder.hpp"
#include "ella/inputs/base/text/output_file.hpp"
#include "ella/inputs/formats/graph_source.hpp"
#include "tests/paths.hpp"

namespace ella::detail {

using testing::HasSubstr;
using testing::Not;

#ifdef ELLA_SANITIZED
inline constexpr bool is_sanitized = true;
#else
inline constexpr bool is_sanitized = false;
#endif
/// Whether the long tests take smaller inputs: under a sanitizer, or on request, as for a simulator of a GPU.
inline const bool is_scaled_down = is_sanitized || std::getenv("ELLA_SMALL_TESTS") != nullptr;

inline const Registry& bundled() {
  static const Registry registry;
  return registry;
}

inline std::string shared_graphs() { return source_folder() + "/../shared/graphs/"; }

inline HostGraph family(const std::string& text) { return FamilyRequest::parse(text, 1).generate(); }

/// Edges with the paper's ids, from 1.
inline HostGraph graph_of(Node nodes, std::vector<Edge> edges) {
  for (Edge& edge : edges) edge = {edge.from - 1, edge.to - 1};
  return build_graph(nodes, {edges});
}

inline HostGraph path_through(const std::vector<Node>& ids) {
  std::vector<Edge> edges;
  for (std::size_t k = 1; k < ids.size(); ++k) edges.push_back({ids[k - 1], ids[k]});
  return graph_of(static_cast<Node>(ids.size()), edges);
}

inline std::vector<Value> set_of(Node nodes, const std::vector<Node>& ids) {
  std::vector<Value> values(nodes);
  for (const Node id : ids) values[id - 1] = 1;
  return values;
}

/// What is wrong with a solution, or "".
inline std::string fault_in(const ProblemDefinition& problem, const Instance& instance,
                            const std::vector<Value>& values) {
  const Finding violation = find_violation(problem, instance.network(), values.data());
  return violation ? violation->describe() : "";
}
inline std::string fault_in(Problem problem, const Instance& instance, const std::vector<Value>& values) {
  return fault_in(definition_of(problem), instance, values);
}

/// The message of the InputError that `action` throws.
template <class Action>
std::string error_of(const Action& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

/// Shares even the smallest work, in the smallest chunks.
inline Shape eager_shape(int workers) { return {false, workers, 63, 0, 64}; }
/// A GPU's shape, with hubs and launches of many teams even in small graphs.
inline Shape gpu_shape(std::uint64_t adversary = 0) { return {true, 8, 5, 0, 0, 12, adversary}; }
/// On a GPU every shape is wide, and no run is that of a single thread.
inline bool has_cpu_shape() { return !Shape::native().wide; }

/// Kokkos's Serial has one, whatever is asked for.
inline bool has_threads() { return host_threads() > 1; }

struct Finished {
  Outcome outcome;
  std::vector<Value> values;

  bool operator==(const Finished& other) const {
    return std::tie(outcome.status, outcome.moves, outcome.rounds, values) ==
           std::tie(other.outcome.status, other.outcome.moves, other.outcome.rounds, other.values);
  }
  friend std::ostream& operator<<(std::ostream& stream, const Finished& run) {
    return stream << name_of(run.outcome.status) << ", " << run.outcome.moves << " moves, " << run.outcome.rounds
                  << " rounds, " << testing::PrintToString(run.values);
  }
};

inline Finished run_from(const Method& method, const Instance& instance, const Start& start, const Shape& shape = {}) {
  const std::unique_ptr<Solver> solver = method.make_solver(instance, 1, 2, shape);
  solver->reset(start);
  const Outcome outcome = solver->run({method.move_budget(instance.graph(), 2), 300});
  return {outcome, solver->values()};
}

inline Method method_of(const std::string& name, std::optional<Schedule> schedule = {},
                        std::optional<Kernel> kernel = {}) {
  return Method::choose(bundled().find(name), schedule, kernel, true);
}

/// Those that run in one process.
inline std::vector<Method> hand_tuned_methods() {
  std::vector<Method> methods;
  for (const Algorithm& algorithm : bundled().all()) {
    for (const KernelEntry& entry : algorithm.kernels.entries()) {
      if (entry.kernel == Kernel::tuned && entry.engine.mode() == Mode::process)
        methods.push_back({&algorithm, entry.schedule, entry.kernel});
    }
  }
  return methods;
}

inline std::string name_of_method(const testing::TestParamInfo<Method>& info) {
  return replace_all(info.param.algorithm->name, "-", "_") + "_" + name_of(info.param.schedule) + "_" +
         name_of(info.param.kernel);
}

inline std::vector<Value> empty_values(Node nodes, ValueKind kind) {
  std::vector<Value> values(nodes);
  for (Node i = 0; i < nodes; ++i) values[i] = empty_value(kind, nodes, i);
  return values;
}

inline std::vector<Fault> draw_faults(const HostGraph& graph, const ProblemDefinition& problem, Node count,
                                      std::uint64_t seed) {
  return draw_faults(problem, Instance(graph).network(), count, seed);
}

inline Start random_start(const HostGraph& graph, const ProblemDefinition& problem, std::uint64_t seed) {
  return {empty_values(graph.nodes(), problem.kind), draw_faults(graph, problem, graph.nodes(), seed)};
}
inline Start random_start(const HostGraph& graph, Problem problem, std::uint64_t seed) {
  return random_start(graph, definition_of(problem), seed);
}

inline std::string content_of(const std::string& path) {
  std::ostringstream content;
  content << std::ifstream(path, std::ios::binary).rdbuf();
  return content.str();
}

/// A test with a folder of its own, and the command to run there.
class InFolder : public testing::Test {
 protected:
  std::string path(const std::string& name) const { return folder_.file(name); }
  std::string file(const std::string& name, const std::string& content) const {
    std::ofstream(path(name), std::ios::binary) << content;
    return path(name);
  }
  static ProcessResult ella(Names words, const std::string& input = "") {
    words.insert(words.begin(), ella_binary());
    return run_process(words, input);
  }
  /// With these NAME=VALUE in its environment.
  static ProcessResult ella_with(Names variables, const Names& words) {
    variables.insert(variables.begin(), "env");
    variables.push_back(ella_binary());
    variables.insert(variables.end(), words.begin(), words.end());
    return run_process(variables, "");
  }

 private:
  ScratchFolder folder_;
};

}  // namespace ella::detail
