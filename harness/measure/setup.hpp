#pragma once

#include <map>
#include <optional>
#include <string>

#include "ella/harness/measure/placement.hpp"
#include "ella/harness/registry/method.hpp"
#include "ella/inputs/graph/ids.hpp"
#include "ella/inputs/graph/labels.hpp"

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

}  // namespace ella::detail
