#pragma once

#include <optional>
#include <string>

#include "ella/inputs/families/family.hpp"
#include "ella/inputs/formats/readers.hpp"

namespace ella::detail {

/// Where a graph comes from: a family, or else a file.
struct GraphSource {
  /// What results call it.
  std::string name;
  std::optional<FamilyRequest> family;
  std::string path;
  ReadOptions options;

  /// A GRAPH argument: a file, "-" for standard input, or a family such as gnm:nodes=100,edges=200.
  static GraphSource parse(const std::string& text, std::uint64_t default_seed, const ReadOptions& options = {},
                           std::uint64_t ranks = 1);
  /// Says in one line on stderr what reading changed.
  LabelledGraph load() const;
};

}  // namespace ella::detail
