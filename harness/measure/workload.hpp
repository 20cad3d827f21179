// From a loaded graph to all that a run starts from.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>

#include "ella/harness/measure/placement.hpp"
#include "ella/harness/registry/method.hpp"
#include "ella/inputs/graph/ids.hpp"
#include "ella/inputs/graph/labelled_graph.hpp"
#include "ella/inputs/states/churn.hpp"

namespace ella::detail {

/// A services file, generated services, or neither.
struct ServicesSpec {
  /// What results call it; empty for neither.
  std::string name;
  std::string path{};
  std::size_t count = 0;
  double density = 0.5;
  std::uint64_t seed = 1;

  /// From `count`, `density` and `seed`.
  static ServicesSpec generated(const std::map<std::string, std::string>& parameters, std::uint64_t default_seed);
  /// A file relative to `folder`, `none`, or `count=8,density=0.5,seed=1`.
  static ServicesSpec parse(const std::string& text, std::uint64_t default_seed, const std::string& folder = "");
  Services load(const Labels& labels) const;
};

/// All that decides a run, but for the graph.
struct Setup {
  Method method;
  StartSpec start{};
  Ids ids = Ids::natural;
  ServicesSpec services{};
  std::uint64_t seed = 1;
  std::uint32_t delay = 0;
  double time_limit = default_time_limit;
  std::optional<std::uint64_t> move_budget{};
  ParameterChoice parameters{};
  /// Whether to take the GPU's shape on any back end.
  bool is_wide = false;
  /// Whether a run that is over its move budget goes on in lockstep. A benchmark reports it instead.
  bool finishes_in_lockstep = false;
  Placement placement{};

  const ProblemDefinition& problem() const { return method.algorithm->problem; }
};

/// Setups with the same key give the nodes the same ids.
std::string ids_key(const Setup& setup);
/// Throws InputError if it is on ranks, and they cannot begin from its start.
void require_start_for_placement(const Setup& setup);
/// The back end's own, unless the setup asks for the GPU's.
Shape shape_of(const Setup& setup);

/// A graph under one assignment of ids.
struct Prepared {
  Instance instance;
  /// Empty for natural ids.
  std::vector<Node> new_ids;
  double seconds;
};

/// Says on stderr if the file had self-loops, and the problem is one that they would change.
void warn_of_dropped_loops(const LabelledGraph& source, const ProblemDefinition& problem);

/// One graph, with the relabellings and start states that its runs share.
class Workload {
 public:
  Workload(LabelledGraph source, std::string name) : source_(std::move(source)), name_(std::move(name)) {}

  const LabelledGraph& source() const { return source_; }
  const Prepared& prepare(const Setup& setup);
  const Start& start(const Setup& setup);
  const Churn& churn(const Setup& setup);

 private:
  const Prepared& with_ids(const Setup& setup);
  const Prepared& with_services(const Setup& setup);
  Prepared with_parameters(const Setup& setup);
  Start make_start(const Setup& setup);

  LabelledGraph source_;
  std::string name_;
  std::map<std::string, Prepared> relabelled_;
  std::map<std::string, Prepared> served_;
  std::map<std::string, Prepared> posed_;
  std::map<std::string, Start> starts_;
  std::map<std::string, Churn> churns_;
  std::set<std::string> problems_met_;
};

}  // namespace ella::detail
