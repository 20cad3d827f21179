#include "ella/harness/commands/builds.hpp"

#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <set>

#include "ella/harness/measure/platform.hpp"

namespace ella::detail {
namespace {

// Empty unless the folder is a build tree that is fit to be timed.
std::string checkout_of(const std::filesystem::path& tree) {
  std::string checkout;
  std::getline(std::ifstream(tree / "ella-checkout.txt"), checkout);
  return checkout;
}

// The presets, and then any other tree of the same checkout.
Names candidate_names(const std::filesystem::path& own_tree) {
  Names names = {"openmp", "pthreads", "serial", "clang", "hpx", "cuda", "hip"};
  const std::string checkout = checkout_of(own_tree);
  if (checkout.empty()) return names;
  std::set<std::string> others;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(own_tree.parent_path(), ignored)) {
    if (checkout_of(entry.path()) == checkout) others.insert(entry.path().filename().string());
  }
  names.insert(names.end(), others.begin(), others.end());
  return names;
}

}  // namespace

std::string own_binary() { return std::filesystem::read_symlink("/proc/self/exe").string(); }

std::string BuildProbe::value(const std::string& key) const {
  const std::string lines = "\n" + answer.output;
  const std::size_t at = lines.find("\n" + key + ": ");
  if (at == std::string::npos) return "";
  const std::size_t begin = at + key.size() + 3;
  return lines.substr(begin, lines.find('\n', begin) - begin);
}

// A tool would write a report of this too.
BuildProbe probe_build(const std::string& binary) {
  return {run_process({"env", "-u", "KOKKOS_TOOLS_LIBS", "-u", "KOKKOS_PROFILE_LIBRARY", binary, "backend"}, "")};
}

std::vector<Build> find_builds() {
  const std::filesystem::path own = own_binary();
  const std::filesystem::path folder = own.parent_path();
  const std::string program = replace_all(own.filename().string(), "-" + build_name(), "");
  std::vector<Build> builds = {{build_name(), own.string()}};
  for (const std::string& name : candidate_names(folder)) {
    const std::string installed = name == "openmp" ? program : join({program, name}, "-");
    for (const auto& path : {folder.parent_path() / name / program, folder / installed}) {
      const auto is_known = [&](const Build& build) {
        std::error_code ignored;
        return build.name == name || std::filesystem::equivalent(build.binary, path, ignored);
      };
      if (access(path.c_str(), X_OK) == 0 && std::none_of(builds.begin(), builds.end(), is_known))
        builds.push_back({name, path.string()});
    }
  }
  return builds;
}

}  // namespace ella::detail
