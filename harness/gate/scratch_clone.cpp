#include "ella/harness/gate/scratch_clone.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <sstream>

#include "ella/inputs/base/text/fields.hpp"
#include "ella/results/table.hpp"

namespace ella::detail {
namespace {

// A git hook sets these, and they would turn a checkout in the clone against the user's own tree.
ProcessResult run_in(const std::string& folder, const Names& command) {
  Names words = {"env", "-C", folder};
  for (const char* variable : {"GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR", "GIT_OBJECT_DIRECTORY"})
    words.insert(words.end(), {"-u", variable});
  words.insert(words.end(), command.begin(), command.end());
  return run_process(words, "");
}

Names lines_of(const std::string& text) {
  Names lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

Names git(const std::string& folder, Names words) {
  words.insert(words.begin(), {"git", "-c", "log.showSignature=false", "-c", "core.hooksPath=/dev/null"});
  const ProcessResult result = run_in(folder, words);
  if (result.status != 0) throw InputError(folder, "git failed: " + join(lines_of(result.errors), " "));
  return lines_of(result.output);
}

}  // namespace

// A shared clone borrows the objects. Unlike `git worktree`, it leaves no entry behind if it is killed.
ScratchClone::ScratchClone(std::string repository, BuildRecipe recipe)
    : repository_(std::move(repository)), recipe_(std::move(recipe)) {
  const std::string common = git(repository_, {"rev-parse", "--path-format=absolute", "--git-common-dir"}).at(0);
  git(repository_, {"clone", "--quiet", "--shared", "--no-checkout", "--", common,
                    std::filesystem::absolute(folder_.file("tree")).string()});
}

std::string ScratchClone::resolve(const std::string& revision) const {
  const ProcessResult result =
      run_in(repository_, {"git", "rev-parse", "--verify", "--quiet", "--end-of-options", revision + "^{commit}"});
  if (result.status != 0) throw InputError(repository_, "there is no commit " + quote(revision));
  return lines_of(result.output).at(0);
}

std::string ScratchClone::describe(const std::string& commit) const {
  return printable(git(repository_, {"log", "-1", "--abbrev=10", "--format=%h (%cs) %s", commit, "--"}).at(0));
}

Names ScratchClone::parents_of(const std::string& commit) const {
  return git(repository_, {"rev-parse", commit + "^@"});
}

std::string ScratchClone::merge_base(const std::string& first, const std::string& second) const {
  const Names lines = lines_of(run_in(repository_, {"git", "merge-base", first, second}).output);
  return lines.empty() ? "" : lines[0];
}

Names ScratchClone::line_between(const std::string& good, const std::string& bad) const {
  if (good == bad || merge_base(good, bad) != good)
    throw InputError(
        fmt::format("GOOD must be an ancestor of BAD, and {} is none of {}", describe(good), describe(bad)));
  std::map<std::string, Names> parents = {{good, {}}};
  for (const std::string& line :
       git(repository_, {"rev-list", "--ancestry-path", "--parents", bad, "--not", good, "--"})) {
    Names hashes;
    split_fields(line, ' ', hashes);
    parents[hashes[0]] = {hashes.begin() + 1, hashes.end()};
  }
  Names line = {bad};
  while (line.back() != good) {
    const Names& own = parents.at(line.back());
    line.push_back(
        *std::find_if(own.begin(), own.end(), [&](const std::string& hash) { return parents.count(hash) != 0; }));
  }
  return {line.rbegin(), line.rend()};
}

const std::optional<std::string>& ScratchClone::binary_of(const std::string& commit) {
  if (binaries_.count(commit) == 0) binaries_[commit] = build(commit);
  return binaries_.at(commit);
}

std::optional<std::string> ScratchClone::build(const std::string& commit) const {
  namespace fs = std::filesystem;
  const std::string tree = folder_.file("tree");
  const fs::path built = fs::path(tree) / recipe_.binary;
  fmt::print(stderr, "building {}\n", describe(commit));
  git(tree, {"checkout", "--quiet", "--force", "--detach", commit, "--"});
  if (git(tree, {"ls-files", "--", recipe_.binary}).empty()) fs::remove(built);
  ProcessResult result = run_in(tree, {"sh", "-c", "exec 2>&1\n" + recipe_.command});
  if (result.status == 0 && fs::exists(built)) {
    std::string kept = fs::absolute(folder_.file("ella-" + commit.substr(0, 10))).string();
    fs::copy_file(built, kept, fs::copy_options::overwrite_existing);
    result = run_process({kept, "backend"}, "");
    if (result.status == 0) return kept;
  } else if (result.status == 0) {
    result.output += "the build made no " + recipe_.binary;
  }
  constexpr std::size_t shown_lines = 8;
  const Names log = lines_of(result.output + result.errors);
  fmt::print(stderr, "skipped, since it does not build or start:\n");
  for (std::size_t k = log.size() - std::min(log.size(), shown_lines); k < log.size(); ++k)
    fmt::print(stderr, "  {}\n", printable(log[k]));
  return std::nullopt;
}

}  // namespace ella::detail
