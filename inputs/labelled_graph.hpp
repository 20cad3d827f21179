#pragma once

#include <string>

#include "ella/inputs/host_graph.hpp"
#include "ella/inputs/labels.hpp"

namespace ella::detail {

/// A graph as its source gave it.
struct LabelledGraph {
  HostGraph graph;
  Labels labels;
  /// The file's format, or "generated".
  std::string format;
  /// The family's name, or "file".
  std::string family = "file";
  /// What was changed or assumed in reading it.
  Names notes;
};

}  // namespace ella::detail
