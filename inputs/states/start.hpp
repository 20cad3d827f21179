// Start states. They are stated as values, so that every algorithm of a problem meets the same one.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "ella/inputs/graph/host_graph.hpp"

namespace ella::detail {

enum class ValueKind { membership, colour };

/// Auxiliary variables are at rest for `values`, and then the faults strike.
struct Start {
  std::vector<Value> values;
  std::vector<Fault> faults;
};

struct StartSpec {
  /// `repair` is `corrupt` with the algorithm told which nodes changed.
  enum class Kind { empty, full, random, corrupt, repair, file };

  Kind kind = Kind::empty;
  std::uint64_t faults = 0;
  std::string path;
  /// What results call it.
  std::string name = "empty";

  /// A keyword, or else a solution file relative to `folder`.
  static StartSpec parse(const std::string& text, const std::string& folder = "");
};

std::vector<Value> empty_values(Node nodes, ValueKind kind);
/// All IN, or all of colour 1.
std::vector<Value> full_values(Node nodes);
/// `count` distinct nodes, ascending, each IN or OUT at even odds, or of a colour up to the largest degree plus one.
std::vector<Fault> draw_faults(const HostGraph& graph, ValueKind kind, std::uint64_t count, std::uint64_t seed);

}  // namespace ella::detail
