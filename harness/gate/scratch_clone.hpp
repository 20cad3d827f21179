// Builds any commit of a repository, and changes nothing there.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "ella/inputs/base/process.hpp"
#include "ella/inputs/base/scratch_folder.hpp"

namespace ella::detail {

struct BuildRecipe {
  /// For the shell, at the top of the clone.
  std::string command;
  /// What it makes, from there.
  std::string binary;
};

/// All commits are built in one tree, so that only what differs is built again.
class ScratchClone {
 public:
  /// `repository` is any folder in it.
  ScratchClone(std::string repository, BuildRecipe recipe);

  /// The full hash. Throws InputError if the repository has no such commit.
  std::string resolve(const std::string& revision) const;
  /// The short hash, the date and the subject.
  std::string describe(const std::string& commit) const;
  Names parents_of(const std::string& commit) const;
  /// Empty if the two share no commit.
  std::string merge_base(const std::string& first, const std::string& second) const;
  /// From `good` to `bad`, each a parent of the next, and the first parent wherever that leads to `good`.
  Names line_between(const std::string& good, const std::string& bad) const;

  /// None if the commit does not build, or its binary does not start; standard error then has the end of the log.
  const std::optional<std::string>& binary_of(const std::string& commit);

 private:
  std::optional<std::string> build(const std::string& commit) const;

  std::string repository_;
  BuildRecipe recipe_;
  ScratchFolder folder_;
  std::map<std::string, std::optional<std::string>> binaries_;
};

}  // namespace ella::detail
