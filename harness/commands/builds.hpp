// The builds of this program that lie beside it.
#pragma once

#include <string>
#include <vector>

namespace ella::detail {

struct Build {
  /// What --backends calls it.
  std::string name;
  std::string binary;
};

std::string own_binary();

/// This one comes first.
std::vector<Build> find_builds();

}  // namespace ella::detail
