// The builds of this program that lie beside it.
#pragma once

#include <string>
#include <vector>

#include "ella/inputs/base/process.hpp"

namespace ella::detail {

struct Build {
  /// What --backends calls it.
  std::string name;
  std::string binary;
};

std::string own_binary();

/// This one comes first.
std::vector<Build> find_builds();

/// What a binary answers to `ella backend`.
struct BuildProbe {
  ProcessResult answer;

  /// Empty if it has no such line, as an older release may not.
  std::string value(const std::string& key) const;
};

BuildProbe probe_build(const std::string& binary);

}  // namespace ella::detail
