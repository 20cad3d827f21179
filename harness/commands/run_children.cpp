#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "ella/harness/commands/builds.hpp"
#include "ella/harness/commands/launch.hpp"
#include "ella/harness/commands/run.hpp"
#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/process.hpp"
#include "ella/inputs/base/scratch_folder.hpp"
#include "ella/results/result_writer.hpp"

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

Names arguments_for(const ChildRun& child, const Suite& suite, const RunArguments& arguments, const std::string& file,
                    std::uint64_t repetitions) {
  Names words = {
      "run", arguments.suite, "-o", file, "--resume", "--quiet", "--repetitions", std::to_string(repetitions)};
  // A launcher may not carry their variables to another host.
  if (child.placement.ranks > 0)
    words.insert(words.end(), arguments.kokkos_flags.begin(), arguments.kokkos_flags.end());
  if (child.threads) words.push_back(fmt::format("--threads={}", *child.threads));
  std::map<std::string, std::string> values = arguments.placement.given();
  values.insert({{"filter", arguments.filter}, {"shape", arguments.shape}, {"shard", arguments.shard}});
  for (const auto& [key, value] : values) {
    if (!value.empty()) words.push_back(fmt::format("--{}={}", replace_all(key, "_", "-"), value));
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
          fmt::format("{}-{}{}{}", child.build, child.threads.value_or(0), ranks, own.extension().string()));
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

Rows rows_in(const std::string& file) {
  ByteSource source(file);
  return read_rows(source);
}

// It would rewrite the file with its own columns, and lose the others. So it works on a copy.
int run_child_on_a_copy(const std::string& file, const std::function<int(const std::string&)>& run_on) {
  const ScratchFolder scratch;
  const std::string copy = scratch.file("rows.csv");
  ResultWriter writer(file, ResultWriter::IfExists::resume);
  std::filesystem::copy_file(file, copy);
  const int status = run_on(copy);
  const Rows rows = rows_in(copy);
  for (std::size_t k = writer.earlier_rows().size(); k < rows.size(); ++k) writer.write(rows[k]);
  return status;
}

// A GPU runs a suite once, whatever the host's threads, and Serial has just one.
std::vector<std::optional<int>> thread_counts(const Suite& suite, const std::string& backend) {
  if (suite.threads.empty()) return {std::nullopt};
  if (backend == "serial") return {1};
  if (is_gpu_backend(backend)) return {suite.threads.back()};
  return {suite.threads.begin(), suite.threads.end()};
}

// A host's speed drifts. So several builds take turns, each with a part of the repetitions, unless Google Benchmark's
// own reports are wanted, which a process writes whole. Each turn costs loading and a warm-up.
std::uint64_t count_turns(const std::vector<ChildRun>& children, const Suite& suite, const RunArguments& arguments) {
  const std::uint64_t turns = std::clamp<std::uint64_t>(suite.repetitions / 2, 3, 10);
  const bool has_one_build = std::all_of(children.begin(), children.end(),
                                         [&](const ChildRun& child) { return child.build == children[0].build; });
  return has_one_build || !arguments.benchmark_flags.empty() ? 1 : std::min(turns, suite.repetitions);
}

}  // namespace

std::vector<ChildRun> plan_children(const Suite& suite, const std::string& backends) {
  const std::vector<Build> builds = find_builds();
  Names names;
  for (const Build& build : builds) names.push_back(lower(build.name));
  std::vector<ChildRun> children;
  for (const std::string& wanted : backends == "all" ? names : comma_list(backends.empty() ? names[0] : backends)) {
    const auto found = std::find(names.begin(), names.end(), keyword(wanted));
    if (found == names.end())
      throw InputError(fmt::format("the back end {} is not among those built ({})", quote(wanted), join(names)));
    const auto& [name, binary] = builds[found - names.begin()];
    const BuildProbe probe = probe_build(binary);
    if (probe.answer.status != 0) {
      if (backends != "all" || binary == builds[0].binary)
        throw InputError(binary, std::string(trim(replace_all(probe.answer.errors, "\n", " "))));
      fmt::print(stderr, "skipped {}: {}", name, probe.answer.errors);
      continue;
    }
    for (const std::optional<int> threads : thread_counts(suite, probe.value("backend")))
      children.push_back({name, binary, threads, {}, probe.value("columns") == std::to_string(column_count())});
  }
  return for_each_placement(children, suite);
}

Rows run_children(const std::vector<ChildRun>& children, const Suite& suite, const RunArguments& arguments,
                  const std::string& file) {
  std::set<std::string> names;
  for (const Case& each : suite.cases) names.insert(each.name());
  const auto own_rows = [&] {
    return select_rows(rows_in(file), [&](const Row& row) { return names.count(row.case_name()) != 0; });
  };
  const auto run = [&](const ChildRun& child, std::uint64_t repetitions) {
    const auto run_on = [&](const std::string& path) {
      return run_child(child, arguments_for(child, suite, arguments, path, repetitions));
    };
    const int status = child.has_these_columns ? run_on(file) : run_child_on_a_copy(file, run_on);
    // A launcher that cannot start its ranks also gives 1.
    if (status == exit_ok || (status == exit_finding && worst_status(own_rows()) != "ok")) return;
    if (status == exit_bad_input && child.placement.ranks > 0) throw ReportedError();
    const std::string where = child.placement.ranks > 0 ? counted(child.placement.ranks, "rank") : child.build;
    throw InputError(fmt::format("the run on {} ended with status {}; --resume runs the rest", where, status));
  };
  const std::uint64_t turns = count_turns(children, suite, arguments);
  for (std::uint64_t turn = 1; turn <= turns; ++turn) {
    if (turns > 1) fmt::print(stderr, "turn {} of {} for each back end\n", turn, turns);
    for (const ChildRun& child : children) run(child, suite.repetitions * turn / turns);
  }
  return own_rows();
}

}  // namespace ella::detail
