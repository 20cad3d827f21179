// Solving and repairing from a program. Kokkos must be running, and must outlive these objects.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "ella/harness/registry/registry.hpp"
#include "ella/inputs/graph/edge_change.hpp"

namespace ella {

namespace detail {
HostGraph checked_graph(Buffer<Offset> offsets, Buffer<Node> targets);
}

/// A simple undirected graph. Copies share it.
class Graph {
 public:
  explicit Graph(detail::HostGraph graph) : graph_(std::move(graph)) {}
  /// A file, or a family such as "gnm:nodes=1000,edges=5000".
  static Graph load(const std::string& source);

  Node nodes() const { return graph_.nodes(); }
  Offset edges() const { return graph_.edges(); }
  /// In host memory.
  Adjacency adjacency() const { return graph_.adjacency(); }
  const detail::HostGraph& rows() const { return graph_; }

 private:
  detail::HostGraph graph_;
};

/// By name. A node counts from 0.
using ParameterValues = std::map<std::string, Value>;

struct Options {
  /// The algorithm's own by default.
  std::optional<Schedule> schedule{};
  /// Tuned by default, where there is one.
  std::optional<Kernel> kernel{};
  Services services{};
  std::uint64_t seed = 1;
  double time_limit = 60;
  /// For the direct and tracked kernels under async.
  Order order = Order::priority;
  ParameterValues parameters{};
};

/// A node's new sets, in place of its old ones.
struct ServiceChange {
  Node node;
  std::vector<std::size_t> offered;
  std::vector<std::size_t> demanded;
};

/// A batch. The new nodes come first, so the rest may name them. Changes of one edge take effect in their order.
struct Changes {
  Node new_nodes = 0;
  std::vector<EdgeChange> edges{};
  std::vector<ServiceChange> services{};

  void insert_edge(Node from, Node to) { edges.push_back({from, to, true}); }
  void erase_edge(Node from, Node to) { edges.push_back({from, to, false}); }
};

struct Update {
  Outcome outcome;
  /// Ascending: the nodes to which the repair gave another value, and those that were added since the last.
  std::vector<Node> changed;
  /// Of the batch.
  EdgeCounts edges;
};

/// A state that an algorithm keeps optimal. It begins as the problem's clean start. Bad arguments throw InputError.
class Stabilizer {
 public:
  Stabilizer(const Graph& graph, const std::string& algorithm, const Options& options = {},
             const Registry& registry = Registry());
  Stabilizer(Stabilizer&&) noexcept;
  Stabilizer& operator=(Stabilizer&&) noexcept;
  ~Stabilizer();

  /// Converges from the current state, whatever it is.
  Outcome solve();
  /// Converges again after `set` or a change of the graph, at a cost that follows the damage where the kernel allows.
  Outcome repair();
  /// The same. `set` records its nodes, so the list may lack any of them.
  Outcome repair(const std::vector<Node>& changed);

  void set(Node node, Value value);
  void set_all(const std::vector<Value>& values);
  std::vector<Value> values() const;
  /// One value, at a cost that does not depend on the graph.
  Value value(Node node) const;

  /// These change this object's own graph, and never the one that it was given. `update` or `repair` then converges.
  /// False if the edge was there already, or would be a loop.
  bool insert_edge(Node from, Node to);
  /// False if the edge was not there.
  bool erase_edge(Node from, Node to);
  /// Returns the first. They have no edges, and the highest ids.
  Node add_nodes(Node count = 1);
  void set_services(Node node, const std::vector<std::size_t>& offered, const std::vector<std::size_t>& demanded);
  /// Applies a batch, and repairs. If a node or a service of it is out of range, nothing is applied.
  Update update(const Changes& changes = {});

  Node nodes() const;
  Offset edges() const;
  /// Copies, as they are now.
  Graph graph() const;
  Services services() const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

struct Solution {
  Outcome outcome;
  /// 1 or 0 for a set, and colours from 1. A node counts from 0.
  std::vector<Value> values;
};

/// Solves from the clean start.
Solution solve(const Graph& graph, const std::string& algorithm, const Options& options = {});
Solution solve(const Graph& graph, const std::string& algorithm, const Options& options, const Registry& registry);

/// Nothing if the values are optimal; otherwise what is wrong, with nodes counted from 0.
std::optional<std::string> verify(const Graph& graph, Problem problem, const std::vector<Value>& values,
                                  const Services& services = {});
/// The same for any problem, such as one that `Registry::find_problem` gives.
std::optional<std::string> verify(const Graph& graph, const ProblemDefinition& problem,
                                  const std::vector<Value>& values, const Services& services = {},
                                  const ParameterValues& parameters = {});

namespace detail {

/// Throws InputError, which names `what`, unless the count is that of the nodes.
void require_one_each(const char* what, std::size_t count, Node nodes);
/// Throws InputError for a parameter that is unknown or out of range, or a graph outside the problem's domain.
Instance pose(const ProblemDefinition& problem, const Graph& graph, const Services& services,
              const ParameterList& declared, const ParameterValues& given);

}  // namespace detail
}  // namespace ella
