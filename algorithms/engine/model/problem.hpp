// What a problem is. docs/problems.md describes each member.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "ella/inputs/states/network.hpp"
#include "ella/inputs/states/parameters.hpp"
#include "ella/inputs/states/start.hpp"

namespace ella {

/// What is wrong with a solution.
struct Violation {
  /// False if the state is feasible, and only not optimal.
  bool is_infeasible;
  /// With {0} for `node`, {1} for `second` and {2} for `third`. Users then see their own labels there.
  std::string pattern;
  Node node = no_node;
  Node second = no_node;
  Node third = no_node;

  /// `label` is called only for nodes below `nodes`.
  std::string describe(Node nodes, const std::function<std::string(Node)>& label) const;
  /// With the paper's ids, from 1.
  std::string describe() const;
};

/// Nothing for an optimal solution.
using Finding = std::optional<Violation>;

inline Finding infeasible(std::string pattern, Node node = no_node, Node second = no_node, Node third = no_node) {
  return Violation{true, std::move(pattern), node, second, third};
}
inline Finding not_optimal(std::string pattern, Node node = no_node, Node second = no_node, Node third = no_node) {
  return Violation{false, std::move(pattern), node, second, third};
}

enum class Better { neither, smaller, larger };

struct Quality {
  Better better = Better::neither;
  /// What the measure counts, in the plural.
  std::string unit{};
  std::function<std::uint64_t(const Network&, const Value*)> measure{};
};

/// Only the name, the kind and the verifier are needed. What is left out is what is usual for the kind.
struct ProblemDefinition {
  std::string name;
  ValueKind kind = ValueKind::membership;
  /// Written from the definition, with no logic of any algorithm. It reports faults of feasibility first.
  std::function<Finding(const Network&, const Value*)> verify{};

  /// A node's value in the start `empty`.
  std::function<Value(const Network&, Node)> clean{};
  /// A node's value in the start `random`, and after a fault. Many threads call it at once.
  std::function<Value(const Network&, Node, Dice&)> random{};
  Quality quality{};
  /// A sequential solver. It becomes the baseline `sequential-NAME`, and gives the state that faults strike.
  std::function<std::vector<Value>(const Network&)> reference{};
  std::vector<Parameter> parameters{};

  /// For a problem that only some graphs pose: which, in words such as "a tree", and as a test.
  std::string domain{};
  std::function<bool(const Network&)> is_in_domain{};

  /// Whether the clean start is `full`, and not `empty`.
  bool starts_full = false;
  /// Whether `--ids degree` gives priority to high degrees, or to low ones.
  bool prefers_high_degree = true;
  /// Whether a few moves for each node and edge should do. Rules without a bound then get a linear move budget.
  bool is_local = false;
  bool takes_services = false;
  /// Another name, for the problem without services.
  std::string plain_name{};
  /// If dropping a file's self-loops changes the problem, a sentence that says how.
  std::string effect_of_loops{};
  /// For ranks; -1 makes no promise, and one rank then verifies the whole graph. Otherwise `verify` finds fault only
  /// with nodes that the network `judges`, by what lies within this many edges of them, and not by their ids. `clean`
  /// and `random` look at no edge and no service, and the size is the usual one.
  int verify_radius = -1;
  /// Whether other ids have other solutions, as where the highest is to lead. A solution file then notes its ids.
  bool depends_on_ids = false;
};

/// A problem is known by the function that defines it.
using ProblemMaker = ProblemDefinition (*)();

namespace detail {

/// With the defaults filled in. Throws InputError if a needed member is missing.
ProblemDefinition define(ProblemMaker make);

/// Throws InputError, which names `graph_name`, if the network does not pose the problem.
void require_domain(const ProblemDefinition& problem, const Network& network, const std::string& graph_name);

/// The verifier's finding, after a check that every value is of the problem's kind.
Finding find_violation(const ProblemDefinition& problem, const Network& network, const Value* values);

/// By the problem's measure; 0 if a value is not of its kind.
std::uint64_t solution_size(const ProblemDefinition& problem, const Network& network, const Value* values);

/// Turns `clean` into `empty` or `full`. Throws InputError if the problem has no such start.
StartSpec start_for(const ProblemDefinition& problem, const StartSpec& start);
std::vector<Value> empty_values(const ProblemDefinition& problem, const Network& network);
Value empty_value(const ProblemDefinition& problem, const Network& network, Node i);
Value clean_value(const ProblemDefinition& problem, const Network& network, Node i);
std::vector<Value> clean_values(const ProblemDefinition& problem, const Network& network);
std::vector<Fault> draw_faults(const ProblemDefinition& problem, const Network& network, std::uint64_t count,
                               std::uint64_t seed);

/// The one that `draw_faults` gives this node.
Fault draw_fault(const ProblemDefinition& problem, const Network& network, Node i, std::uint64_t seed);

const std::string& name_of(Better better);

}  // namespace detail
}  // namespace ella
