// ella compare.
#include "ella/results/compare.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include "ella/harness/commands/commands.hpp"
#include "ella/harness/commands/scratch_folder.hpp"
#include "ella/inputs/process.hpp"
#include "ella/inputs/text/output_file.hpp"

namespace ella::detail {
namespace {

using Sides = std::array<Rows, 2>;

// 10, 10% and 0.1 all mean a tenth.
double parse_threshold(const std::string& text) {
  const bool is_percent = ends_with(text, "%");
  const auto number = parse_real(text.substr(0, text.size() - (is_percent ? 1 : 0)));
  if (!number || *number < 0) throw InputError("--threshold takes a percentage such as 10%, not " + quote(text));
  return is_percent || *number >= 1 ? *number / 100 : *number;
}

// Each turn is a process of its own, so what differs between processes is part of the spread that the test sees.
Sides interleave(const CompareArguments& arguments) {
  if (arguments.files.size() != 2)
    throw InputError("--interleave needs two binaries: ella compare OLD NEW --interleave SUITE");
  const std::uint64_t rounds = parse_in_range("--rounds", arguments.rounds, 1, 10'000);
  const ScratchFolder scratch;
  Sides sides;
  for (std::uint64_t turn = 0; turn < 2 * rounds; ++turn) {
    const std::size_t side = (turn + 1) / 2 % 2;  // Old, new, new, old: a steady drift favours neither.
    const std::string binary = std::filesystem::absolute(arguments.files[side]).string();
    Names command = {binary,        "run",     arguments.suite, "-o", scratch.file("turn.csv"),
                     "--overwrite", "--quiet", "--repetitions", "1"};
    if (!arguments.filter.empty()) command.push_back("--filter=" + arguments.filter);
    fmt::print(stderr, "[{}/{}] {}\n", turn + 1, 2 * rounds, arguments.files[side]);
    if (const ProcessResult result = run_process(command, ""); result.status > exit_finding) {
      throw InputError(arguments.files[side],
                       result.status == command_not_found
                           ? "cannot be run"
                           : "failed: " + std::string(trim(replace_all(result.errors, "\n", " "))));
    }
    for (Row& row : read_result_files({scratch.file("turn.csv")})) {
      row.calibration_seconds = 0;  // Taking turns has dealt with drift.
      sides[side].push_back(row);
    }
  }
  return sides;
}

// The file's first platform against its others.
Sides split_platforms(const std::string& file) {
  const Rows rows = read_result_files({file});
  const auto is_first = [&](const Row& row) { return row.platform() == rows[0].platform(); };
  if (std::all_of(rows.begin(), rows.end(), is_first))
    throw InputError(file, "has one back end and thread count; to compare runs, give OLD and NEW");
  return {select_rows(rows, is_first), select_rows(rows, std::not_fn(is_first))};
}

Sides read_sides(const CompareArguments& arguments) {
  if (!arguments.suite.empty()) return interleave(arguments);
  const Names& files = arguments.files;
  const bool has_lists = !arguments.old_files.empty() || !arguments.new_files.empty();
  if (!has_lists && files.size() == 1) return split_platforms(files[0]);
  if (!has_lists && files.size() == 2) return {read_result_files({files[0]}), read_result_files({files[1]})};
  if (!files.empty() || arguments.old_files.empty() || arguments.new_files.empty()) {
    throw InputError("give OLD.csv NEW.csv, or for several files --old FILE... --new FILE...");
  }
  return {read_result_files(arguments.old_files), read_result_files(arguments.new_files)};
}

}  // namespace

int compare_command(const CompareArguments& arguments) {
  const CompareOptions options{parse_threshold(arguments.threshold), !arguments.counts_only};
  const std::size_t format =
      choose("format", keyword(arguments.format) == "md" ? "markdown" : arguments.format, {"table", "markdown", "csv"});
  const Sides sides = read_sides(arguments);
  const Comparison comparison = compare_results(sides[0], sides[1], options);
  const Table table = comparison_table(comparison, format == 2);
  write_file(arguments.output, format == 0 ? table.text() : format == 1 ? table.markdown() : table.csv());
  fmt::print(stderr, "{}\n", comparison_summary(comparison));
  if (std::any_of(comparison.begin(), comparison.end(), std::mem_fn(&CaseComparison::is_finding))) return exit_finding;
  if (std::all_of(comparison.begin(), comparison.end(),
                  [](const CaseComparison& pair) { return pair.before.empty() || pair.after.empty(); })) {
    throw InputError("the two sides have no case in common, so nothing was compared");
  }
  return exit_ok;
}

}  // namespace ella::detail
