// ella run.
#include "ella/harness/commands/run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "ella/algorithms/engine/backend/runtime.hpp"
#include "ella/harness/commands/launch.hpp"
#include "ella/harness/suite/runner.hpp"
#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/scratch_folder.hpp"
#include "ella/inputs/base/signals.hpp"
#include "ella/results/answer.hpp"
#include "ella/results/platform_answer.hpp"
#include "ella/results/platforms.hpp"
#include "ella/results/report/sections.hpp"

namespace ella::detail {
namespace {

ResultWriter::IfExists if_exists(const RunArguments& arguments) {
  return arguments.resume      ? ResultWriter::IfExists::resume
         : arguments.overwrite ? ResultWriter::IfExists::overwrite
                               : ResultWriter::IfExists::refuse;
}

Rows run_in_children(const Suite& suite, const RunArguments& arguments, const std::string& output) {
  if (arguments.suite == "-")
    throw InputError("ranks, several back ends and several thread counts need the suite in a file");
  const std::vector<ChildRun> children = plan_children(suite, arguments.backends);
  ResultWriter writer(output, if_exists(arguments));
  const GentleEnding ending;
  if (std::error_code ignored; output != "-" && std::filesystem::is_regular_file(output, ignored))
    return run_children(children, suite, arguments, output);
  const ScratchFolder scratch;
  Rows rows = run_children(children, suite, arguments, scratch.file("rows.csv"));
  for (const Row& row : rows) writer.write(row);
  return rows;
}

std::string output_of(const RunArguments& arguments, const BenchmarkFlags& flags) {
  const bool has_file = arguments.output != "-";
  if (arguments.resume && !has_file) throw InputError("--resume needs -o FILE.csv");
  return !has_file && !flags.display.format.empty() ? "/dev/null" : arguments.output;
}

Rows run_here(const Suite& suite, const RunArguments& arguments, const BenchmarkFlags& flags, Bench& bench) {
  const std::string output = output_of(arguments, flags);
  BenchmarkDriver driver(flags);
  ResultWriter writer(output, if_exists(arguments));
  Rows rows = run_suite(suite, driver, writer, bench, arguments.quiet);
  driver.finish();
  return rows;
}

// True if the cases were only to be listed.
bool announce(const Suite& suite, const RunArguments& arguments, const BenchmarkFlags& flags) {
  for (const std::string& refusal : arguments.launch.empty() ? suite.refusals : Names())
    fmt::print(stderr, "left out: {}\n", refusal);
  if (!arguments.dry_run && !flags.lists_only) return false;
  for (const Case& each : suite.cases) fmt::print("{}\n", each.name());
  fmt::print(stderr, "{}: {}, {} each\n", suite.name, counted(suite.cases.size(), "case"),
             counted(suite.repetitions, "repetition"));
  return true;
}

// Returns the exit status.
int summarise(const Rows& all_rows, const RunArguments& arguments, const BenchmarkFlags& flags) {
  const bool has_file = arguments.output != "-";
  const Rows rows = with_platform_names(all_rows);
  const std::size_t failed = select_rows(rows, [](const Row& row) { return row.status != "ok"; }).size();
  if (!arguments.quiet) {
    std::string answer = find_answer(rows).text();
    if (const Table across = rank_table(rows); !across.rows.empty()) answer += across.text();
    answer += platform_answer_text(rows, "");
    fmt::print(has_file && flags.display.format.empty() ? stdout : stderr, "{}{}{}{}{}\n", summary_table(rows).text(),
               answer.empty() ? "" : "\n" + answer, counted(rows.size(), "row"),
               failed > 0 ? fmt::format(", {} of them not ok,", failed) : "",
               has_file ? " in " + arguments.output : "");
  }
  return failed > 0 ? exit_finding : exit_ok;
}

int run_as_rank(const RunArguments& arguments, const Registry& registry, Communicator& communicator) {
  BenchmarkFlags flags;
  Suite suite;
  std::optional<BackendScope> backend;
  communicator.agree([&] {
    flags = BenchmarkFlags::parse(arguments.benchmark_flags);
    suite = plan_run(arguments, flags, registry, &communicator);
    if (suite.threads.size() > 1 || !arguments.backends.empty())
      throw InputError(
          "ranks that a launcher has started have one back end and thread count; ella run --ranks takes several");
    backend.emplace(
        suite.threads.empty() || communicator.links().latency > 0 ? threads_for_a_rank(communicator) : suite.threads[0],
        communicator.rank_on_host());
  });
  return run_with_ranks(communicator, suite, [&](Bench& bench) {
    return announce(suite, arguments, flags) ? exit_ok
                                             : summarise(run_here(suite, arguments, flags, bench), arguments, flags);
  });
}

}  // namespace

int run_command(const RunArguments& arguments, const Registry& registry, Communicator* communicator) {
  if (communicator != nullptr) return run_as_rank(arguments, registry, *communicator);
  const BenchmarkFlags flags = BenchmarkFlags::parse(arguments.benchmark_flags);
  const Suite suite = plan_run(arguments, flags, registry, nullptr);
  const bool has_ranks = std::any_of(suite.cases.begin(), suite.cases.end(),
                                     [](const Case& each) { return each.setup.method.is_on_ranks(); });
  if (has_ranks && !arguments.launch.empty()) return run_as_rank(arguments, registry, *make_solo_communicator());
  if (announce(suite, arguments, flags)) return exit_ok;
  if (has_ranks || suite.threads.size() > 1 || !arguments.backends.empty())
    return summarise(run_in_children(suite, arguments, output_of(arguments, flags)), arguments, flags);
  const BackendScope backend(suite.threads.empty() ? std::nullopt : std::optional(suite.threads[0]));
  Bench bench(suite, nullptr);
  return summarise(run_here(suite, arguments, flags, bench), arguments, flags);
}

}  // namespace ella::detail
