#include <fmt/format.h>

#include <filesystem>
#include <set>

#include "ella/harness/commands/launch.hpp"
#include "ella/harness/commands/run.hpp"
#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/process.hpp"

namespace ella::detail {
namespace {

std::vector<ChildRun> for_each_placement(const std::vector<ChildRun>& platforms, const Suite& suite) {
  std::vector<ChildRun> children;
  for (ChildRun child : platforms) {
    std::set<std::string> keys;
    for (const Case& each : suite.cases) {
      child.placement = each.setup.placement;
      if (keys.insert(child.placement.launch_key()).second) children.push_back(child);
    }
  }
  return children;
}

Names arguments_for(const ChildRun& child, const Suite& suite, const RunArguments& arguments, const std::string& file) {
  Names words = {
      "run", arguments.suite, "-o", file, "--resume", "--quiet", "--repetitions", std::to_string(suite.repetitions)};
  if (child.threads) words.push_back(fmt::format("--threads={}", *child.threads));
  const PlacementArguments& placement = arguments.placement;
  for (const auto& [flag, value] : {std::pair{"filter", arguments.filter},
                                    {"shape", arguments.shape},
                                    {"shard", arguments.shard},
                                    {"ranks", placement.ranks},
                                    {"partition", placement.partition},
                                    {"latency", placement.latency},
                                    {"bandwidth", placement.bandwidth}}) {
    if (!value.empty()) words.push_back(fmt::format("--{}={}", flag, value));
  }
  // The other back end's binary may be of a release that knows no ranks.
  const auto is_on_ranks = [](const Case& each) { return each.setup.method.is_on_ranks(); };
  if (std::any_of(suite.cases.begin(), suite.cases.end(), is_on_ranks))
    words.push_back("--launch=" + child.placement.launch_key());
  const std::string ranks = child.placement.ranks > 0 ? "-" + replace_all(child.placement.launch_key(), ":", "-") : "";
  for (const std::string& flag : arguments.benchmark_flags) {
    // Each child needs a file of its own.
    std::filesystem::path own = flag;
    if (starts_with(flag, "--benchmark_out="))
      own.replace_extension(
          fmt::format("{}-{}{}{}", child.backend, child.threads.value_or(0), ranks, own.extension().string()));
    words.push_back(own.string());
  }
  return words;
}

int run_child(const ChildRun& child, Names words) {
  if (child.placement.ranks > 0 && !runs_without_mpi(child.binary, child.placement))
    return launch_ranks(child.binary, child.placement, words);
  words.insert(words.begin(), child.binary);
  return run_process(words).status;
}

}  // namespace

std::vector<ChildRun> plan_children(const Suite& suite, const std::string& backends) {
  const auto built = built_backends();
  Names names;
  for (const auto& entry : built) names.push_back(entry.first);
  std::vector<ChildRun> children;
  for (const std::string& wanted : backends == "all" ? names : comma_list(backends.empty() ? names[0] : backends)) {
    const auto& [name, binary] = built[choose("built back end", wanted, names)];
    if (const ProcessResult probe = run_process({binary, "backend"}, ""); probe.status != 0) {
      if (backends != "all") throw InputError(binary, std::string(trim(replace_all(probe.errors, "\n", " "))));
      fmt::print(stderr, "skipped {}: {}", name, probe.errors);
    } else if (name == "cuda" || suite.threads.empty()) {
      children.push_back({name, binary, suite.threads.empty() ? std::nullopt : std::optional(suite.threads.back())});
    } else {
      for (const int threads : suite.threads) children.push_back({name, binary, threads});
    }
  }
  return for_each_placement(children, suite);
}

Rows run_children(const std::vector<ChildRun>& children, const Suite& suite, const RunArguments& arguments,
                  const std::string& file) {
  std::set<std::string> names;
  for (const Case& each : suite.cases) names.insert(each.name());
  const auto own_rows = [&] {
    ByteSource source(file);
    return select_rows(read_rows(source), [&](const Row& row) { return names.count(row.case_name()) != 0; });
  };
  for (const ChildRun& child : children) {
    const int status = run_child(child, arguments_for(child, suite, arguments, file));
    // A launcher that cannot start its ranks also gives 1.
    if (status == exit_ok || (status == exit_finding && worst_status(own_rows()) != "ok")) continue;
    if (status == exit_bad_input && child.placement.ranks > 0) throw ReportedError();
    const std::string where =
        child.placement.ranks > 0 ? fmt::format("{} ranks", child.placement.ranks) : child.backend;
    throw InputError(fmt::format("the run on {} ended with status {}; --resume runs the rest", where, status));
  }
  return own_rows();
}

}  // namespace ella::detail
