#pragma once

#include <string>
#include <utility>
#include <vector>

#include "ella/inputs/graph/host_graph.hpp"
#include "ella/inputs/graph/labels.hpp"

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
  /// How the file was read, as `ella info` shows it.
  std::vector<std::pair<std::string, std::string>> reading{};
  /// How many the file had. They are dropped, which matters to a vertex cover.
  Offset self_loops = 0;
};

}  // namespace ella::detail
