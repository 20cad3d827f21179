// ella run. Kokkos starts once in a process, so each further back end or thread count gets a child process.
#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <regex>
#include <set>

#include "ella/harness/backend.hpp"
#include "ella/harness/commands/commands.hpp"
#include "ella/harness/commands/scratch_folder.hpp"
#include "ella/harness/suite/runner.hpp"
#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/process.hpp"
#include "ella/inputs/base/text/fields.hpp"
#include "ella/results/answer.hpp"

namespace ella::detail {
namespace {

template <class Keep>
void keep_cases(Suite& suite, const Keep& keep) {
  std::vector<Case> kept;
  for (std::size_t k = 0; k < suite.cases.size(); ++k) {
    if (keep(k)) kept.push_back(suite.cases[k]);
  }
  suite.cases = kept;
}

void apply_filter(Suite& suite, const std::string& pattern, bool wanted) {
  if (pattern.empty()) return;
  try {
    const std::regex expression(replace_all(pattern, "coloring", "colouring"));
    keep_cases(suite, [&](std::size_t k) { return std::regex_search(suite.cases[k].name(), expression) == wanted; });
  } catch (const std::regex_error& error) {
    throw InputError("the filter " + quote(pattern) + " is no regular expression: " + error.what());
  }
  if (suite.cases.empty())
    throw InputError("no case matches the filter " + quote(pattern) + "; --dry-run lists their names");
}

void apply_shard(Suite& suite, const std::string& shard) {
  if (shard.empty()) return;
  const std::size_t slash = std::min(shard.find('/'), shard.size() - 1);
  const std::uint64_t part = parse_unsigned(shard.substr(0, slash)).value_or(0);
  const std::uint64_t parts = parse_unsigned(shard.substr(slash + 1)).value_or(0);
  if (part == 0 || part > parts) throw InputError("--shard takes I/N with I from 1 to N, not " + quote(shard));
  // What is set side by side must meet the same machine, so one problem on one graph stays together.
  std::map<std::string, std::size_t> races;
  keep_cases(suite, [&](std::size_t k) {
    const Row row = suite.cases[k].describe();
    return races.emplace(row.problem + "/" + row.graph, races.size()).first->second % parts == part - 1;
  });
}

Names comma_list(const std::string& text) {
  Names items;
  split_fields(text, ',', items);
  return items;
}

void apply_shapes(Suite& suite, const std::string& shapes) {
  if (shapes.empty()) return;
  std::vector<Case> cases;
  std::set<std::string> names;
  for (Case each : suite.cases) {
    for (const std::string& shape : comma_list(shapes)) {
      each.setup.is_wide = parse_is_wide(shape) && each.setup.method.takes_shape();
      if (names.insert(each.name()).second) cases.push_back(each);
    }
  }
  suite.cases = cases;
}

Suite plan_run(const RunArguments& arguments, const BenchmarkFlags& flags, const Registry& registry) {
  Suite suite = load_suite(arguments.suite, registry);
  const std::string repetitions = flags.repetitions ? std::to_string(*flags.repetitions) : arguments.repetitions;
  if (!repetitions.empty()) suite.repetitions = parse_in_range("the repetitions", repetitions, 1, max_repetitions);
  if (!arguments.threads.empty()) {
    suite.threads.clear();
    for (const std::string& count : comma_list(arguments.threads))
      suite.threads.push_back(static_cast<int>(parse_in_range("--threads", count, 1, max_threads)));
  }
  apply_shapes(suite, arguments.shape);
  apply_filter(suite, arguments.filter, true);
  const bool is_negated = starts_with(flags.filter, "-");
  apply_filter(suite, flags.filter.substr(is_negated ? 1 : 0), !is_negated);
  apply_shard(suite, arguments.shard);
  return suite;
}

struct ChildRun {
  std::string backend;
  std::string binary;
  std::optional<int> threads;
};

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
  return children;
}

Rows run_children(const std::vector<ChildRun>& children, const Suite& suite, const RunArguments& arguments,
                  const std::string& file) {
  for (const ChildRun& child : children) {
    Names command = {child.binary,
                     "run",
                     arguments.suite,
                     "-o",
                     file,
                     "--resume",
                     "--quiet",
                     "--repetitions",
                     std::to_string(suite.repetitions)};
    if (child.threads) command.push_back(fmt::format("--threads={}", *child.threads));
    if (!arguments.filter.empty()) command.push_back("--filter=" + arguments.filter);
    if (!arguments.shape.empty()) command.push_back("--shape=" + arguments.shape);
    if (!arguments.shard.empty()) command.push_back("--shard=" + arguments.shard);
    for (const std::string& flag : arguments.benchmark_flags) {
      // Each child needs a file of its own.
      std::filesystem::path own = flag;
      if (starts_with(flag, "--benchmark_out="))
        own.replace_extension(
            fmt::format("{}-{}{}", child.backend, child.threads.value_or(0), own.extension().string()));
      command.push_back(own.string());
    }
    if (const int status = run_process(command).status; status > exit_finding) {
      throw InputError(
          fmt::format("the run on {} ended with status {}; --resume runs the rest", child.backend, status));
    }
  }
  std::set<std::string> names;
  for (const Case& each : suite.cases) names.insert(each.name());
  ByteSource source(file);
  return select_rows(read_rows(source), [&](const Row& row) { return names.count(row.case_name()) != 0; });
}

ResultWriter::IfExists if_exists(const RunArguments& arguments) {
  return arguments.resume      ? ResultWriter::IfExists::resume
         : arguments.overwrite ? ResultWriter::IfExists::overwrite
                               : ResultWriter::IfExists::refuse;
}

Rows run_in_children(const Suite& suite, const RunArguments& arguments, const std::string& output) {
  if (arguments.suite == "-") throw InputError("several back ends or thread counts need the suite in a file");
  const std::vector<ChildRun> children = plan_children(suite, arguments.backends);
  ResultWriter writer(output, if_exists(arguments));
  if (std::error_code ignored; output != "-" && std::filesystem::is_regular_file(output, ignored))
    return run_children(children, suite, arguments, output);
  const ScratchFolder scratch;
  Rows rows = run_children(children, suite, arguments, scratch.file("rows.csv"));
  for (const Row& row : rows) writer.write(row);
  return rows;
}

Rows run_here(const Suite& suite, const RunArguments& arguments, const BenchmarkFlags& flags,
              const std::string& output) {
  const BackendScope backend(suite.threads.empty() ? std::nullopt : std::optional(suite.threads[0]));
  BenchmarkDriver driver(flags);
  ResultWriter writer(output, if_exists(arguments));
  Rows rows = run_suite(suite, driver, writer);
  driver.finish();
  return rows;
}

}  // namespace

int run_command(const RunArguments& arguments, const Registry& registry) {
  const BenchmarkFlags flags = BenchmarkFlags::parse(arguments.benchmark_flags);
  const Suite suite = plan_run(arguments, flags, registry);
  if (arguments.dry_run || flags.lists_only) {
    for (const Case& each : suite.cases) fmt::print("{}\n", each.name());
    fmt::print(stderr, "{}: {} cases, {} repetitions each\n", suite.name, suite.cases.size(), suite.repetitions);
    return exit_ok;
  }
  const bool has_file = arguments.output != "-";
  if (arguments.resume && !has_file) throw InputError("--resume needs -o FILE.csv");
  const bool library_prints = !flags.display.format.empty();
  const std::string output = !has_file && library_prints ? "/dev/null" : arguments.output;
  const bool needs_children = suite.threads.size() > 1 || !arguments.backends.empty();
  const Rows rows =
      needs_children ? run_in_children(suite, arguments, output) : run_here(suite, arguments, flags, output);

  const std::size_t failed = select_rows(rows, [](const Row& row) { return row.status != "ok"; }).size();
  if (!arguments.quiet) {
    const std::string answer = find_answer(rows).text();
    fmt::print(has_file && !library_prints ? stdout : stderr, "{}{}{} rows{}{}\n", summary_table(rows).text(),
               answer.empty() ? "" : "\n" + answer, rows.size(),
               failed > 0 ? fmt::format(", {} of them not ok,", failed) : "",
               has_file ? " in " + arguments.output : "");
  }
  return failed > 0 ? exit_finding : exit_ok;
}

}  // namespace ella::detail
