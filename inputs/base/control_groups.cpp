#include "ella/inputs/base/control_groups.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <vector>

namespace ella::detail {
namespace {

// A limit stands on the process's own group or on one above it. Version 2 has one tree, and version 1 has one for each
// controller.
std::vector<std::filesystem::path> group_folders(const std::string& root, const std::string& controller) {
  std::vector<std::filesystem::path> folders;
  std::ifstream groups(root + "/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const std::size_t first = line.find(':');
    const std::size_t second = line.find(':', first + 1);
    if (first == std::string::npos || second == std::string::npos) continue;
    const std::string controllers = line.substr(first + 1, second - first - 1);
    if (!controllers.empty() && ("," + controllers + ",").find("," + controller + ",") == std::string::npos) continue;
    const std::filesystem::path tree = std::filesystem::path(root + "/sys/fs/cgroup") / controllers;
    for (auto group = std::filesystem::path(line.substr(second + 1)).relative_path();; group = group.parent_path()) {
      folders.push_back(tree / group);
      if (group.empty()) break;
    }
  }
  return folders;
}

}  // namespace

double control_group_memory(const std::string& root) {
  double limit = HUGE_VAL;
  for (const std::filesystem::path& folder : group_folders(root, "memory")) {
    for (const char* file : {"memory.max", "memory.limit_in_bytes"}) {
      if (double bytes = 0; std::ifstream(folder / file) >> bytes) limit = std::min(limit, bytes);
    }
  }
  return limit;
}

double control_group_cores(const std::string& root) {
  double limit = HUGE_VAL;
  for (const std::filesystem::path& folder : group_folders(root, "cpu")) {
    double quota = 0;
    double period = 0;
    if (!(std::ifstream(folder / "cpu.max") >> quota >> period)) {
      std::ifstream(folder / "cpu.cfs_quota_us") >> quota;
      std::ifstream(folder / "cpu.cfs_period_us") >> period;
    }
    if (quota > 0 && period > 0) limit = std::min(limit, quota / period);
  }
  return limit;
}

}  // namespace ella::detail
