// ella compare.
#include "ella/results/compare.hpp"

#include <fmt/format.h>
#include <sys/stat.h>

#include <algorithm>
#include <chrono>
#include <ctime>
#include <filesystem>
#include <set>
#include <thread>

#include "ella/harness/commands/builds.hpp"
#include "ella/harness/commands/commands.hpp"
#include "ella/harness/gate/turns.hpp"
#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/text/output_file.hpp"
#include "ella/results/comparison_summary.hpp"
#include "ella/results/dates.hpp"
#include "ella/results/platforms.hpp"

namespace ella::detail {
namespace {

Binaries binaries_of(const CompareArguments& arguments) {
  if (arguments.files.size() != 2)
    throw InputError("--interleave needs two binaries: ella compare OLD NEW --interleave SUITE");
  return {std::filesystem::absolute(arguments.files[0]).string(),
          std::filesystem::absolute(arguments.files[1]).string()};
}

Sides take_turns(const CompareArguments& arguments, const CompareOptions& options) {
  if (arguments.suite == "-") throw InputError("--interleave needs the suite in a file");
  Sides sides = interleave(
      binaries_of(arguments),
      {arguments.suite, arguments.filter, parse_in_range("--rounds", arguments.rounds, 1, 10'000),
       arguments.budget.empty() ? std::nullopt : std::optional(parse_seconds("--budget", arguments.budget)), options});
  if (arguments.rows.empty()) return sides;
  std::string csv = header_line();
  for (const Row& row : sides[1]) csv += format_row(row);
  write_file(arguments.rows, csv);
  return sides;
}

// The file's first platform against its others.
Sides split_platforms(const std::string& file, const std::string& host) {
  const Rows rows = on_host(read_result_files({file}), host);
  const auto is_first = [&](const Row& row) { return row.platform() == rows[0].platform(); };
  if (std::all_of(rows.begin(), rows.end(), is_first))
    throw InputError(file, "has one platform; to compare runs, give OLD and NEW");
  return {select_rows(rows, is_first), select_rows(rows, std::not_fn(is_first))};
}

Sides read_sides(const CompareArguments& arguments) {
  const auto read = [&](const Names& paths) { return on_host(read_result_files(paths), arguments.host); };
  const Names& files = arguments.files;
  const bool has_lists = !arguments.old_files.empty() || !arguments.new_files.empty();
  if (!has_lists && files.size() == 1) return split_platforms(files[0], arguments.host);
  if (!has_lists && files.size() == 2) return {read({files[0]}), read({files[1]})};
  if (!files.empty() || arguments.old_files.empty() || arguments.new_files.empty()) {
    throw InputError("give OLD.csv NEW.csv, or for several files --old FILE... --new FILE...");
  }
  return {read(arguments.old_files), read(arguments.new_files)};
}

// A slow spell of the host passes, and a slow case does not. So the pauses between the tries grow.
void measure_suspects_again(Comparison& comparison, const CompareArguments& arguments, const CompareOptions& options) {
  for (const int pause : {0, 2, 6}) {
    std::set<std::string> names;
    Rows before;
    for (const CaseComparison& pair : comparison) {
      if (pair.verdict != Verdict::slower) continue;
      names.insert(pair.any_row().case_name());
      before.insert(before.end(), pair.before.begin(), pair.before.end());
    }
    if (names.empty()) return;
    fmt::print(stderr, "measuring {} again\n", counted(names.size(), "slower case"));
    std::this_thread::sleep_for(std::chrono::seconds(pause));
    const Rows after =
        on_host(run_cases(own_binary(), arguments.confirm, {names.begin(), names.end()}, 0), arguments.host);
    for (const CaseComparison& again : compare_results(before, after, options)) {
      for (CaseComparison& pair : comparison) {
        if (again.after.empty() || pair.verdict != Verdict::slower ||
            again.any_row().case_name() != pair.any_row().case_name() ||
            !is_same_platform(again.any_row(), pair.any_row()))
          continue;
        pair = again;
        if (!pair.is_finding()) pair.note = "slower at first, but not when measured again";
      }
    }
  }
}

std::string describe_baseline(const Rows& rows, const CompareArguments& arguments) {
  if (rows.empty()) return "";
  std::set<std::string> commits;
  std::int64_t made = 0;
  for (const Row& row : rows) {
    commits.insert(row.commit.empty() ? "unknown" : printable(row.commit));
    made = std::max(made, parse_timestamp(row.timestamp).value_or(0));
  }
  // Rows that were taken in turns are new. It is the binary that has an age.
  if (struct stat file{}; !arguments.suite.empty() && stat(arguments.files[0].c_str(), &file) == 0)
    made = file.st_mtime;
  return fmt::format("{}: commit {}, {}.\n", arguments.counts_only ? "Old counts" : "Baseline",
                     join({commits.begin(), commits.end()}),
                     made == 0 ? "of unknown age" : describe_age(std::time(nullptr) - made) + " old");
}

std::string shell_word(const std::string& word) {
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '/' || c == '.' || c == '-' || c == '_' || c == '%';
  };
  return std::all_of(word.begin(), word.end(), is_plain) ? word : "'" + replace_all(word, "'", "'\\''") + "'";
}

std::string repeating_command(const Row& row, const CompareArguments& arguments) {
  std::string settings;
  for (const char* name : {"OMP_NUM_THREADS", "OMP_PROC_BIND", "OMP_PLACES"}) {
    if (const char* value = std::getenv(name)) settings += fmt::format("{}={} ", name, shell_word(value));
  }
  Names words = {own_binary(), "run", arguments.confirm.empty() ? row.suite : arguments.confirm};
  if (!arguments.suite.empty()) {
    const Binaries binaries = binaries_of(arguments);
    words = {own_binary(),   "compare",       binaries[0],   binaries[1],
             "--interleave", arguments.suite, "--threshold", arguments.threshold};
  }
  words.insert(words.end(), {"--filter", filter_for({row.case_name()})});
  std::transform(words.begin(), words.end(), words.begin(), shell_word);
  return settings + join(words, " ");
}

// Empty if the case passes.
std::string describe_failure(const CaseComparison& pair, const CompareArguments& arguments) {
  const bool is_unjudged =
      pair.verdict == Verdict::too_noisy || (pair.verdict == Verdict::not_gated && !arguments.counts_only);
  std::string cause;
  if (pair.verdict == Verdict::slower) {
    cause = fmt::format("takes {:.2f} times as long (95%: {:.2f} to {:.2f})", pair.ratio, pair.interval.low,
                        pair.interval.high);
  } else if (pair.is_finding()) {
    cause = name_of(pair.verdict) + ", " + pair.note;
  } else if (pair.verdict == Verdict::only_old && (arguments.strict || arguments.fail_on_missing)) {
    return printable("FAILED " + pair.any_row().case_name()) + ": the new side lacks this case\n";
  } else if (is_unjudged && arguments.strict) {
    cause = fmt::format("could not be judged ({}{}), at {:.2f} times the time", name_of(pair.verdict),
                        pair.note.empty() ? "" : ": " + pair.note, pair.ratio);
  } else {
    return "";
  }
  return printable(fmt::format("FAILED {}: {}", pair.any_row().case_name(), cause)) +
         "\n  repeat with: " + printable(repeating_command(pair.any_row(), arguments)) + '\n';
}

Comparison worth_a_look(Comparison comparison) {
  const auto is_dull = [](const CaseComparison& pair) {
    return pair.verdict == Verdict::same || pair.verdict == Verdict::not_gated;
  };
  comparison.erase(std::remove_if(comparison.begin(), comparison.end(), is_dull), comparison.end());
  return comparison;
}

}  // namespace

int compare_command(const CompareArguments& arguments) {
  // The platforms of one file are set side by side, and none is a regression of another.
  const bool gates_time = !arguments.counts_only && arguments.files.size() != 1;
  const CompareOptions options{parse_threshold(arguments.threshold), gates_time, !arguments.suite.empty()};
  const TextFormat format = parse_text_format(arguments.format);
  const Sides sides = options.is_paired ? take_turns(arguments, options) : read_sides(arguments);
  Comparison comparison = compare_results(sides[0], sides[1], options);
  if (!arguments.confirm.empty()) measure_suspects_again(comparison, arguments, options);

  const Table table =
      comparison_table(arguments.brief ? worth_a_look(comparison) : comparison, format == TextFormat::csv);
  const std::string text = format == TextFormat::table      ? table.text()
                           : format == TextFormat::markdown ? table.markdown()
                                                            : table.csv();
  write_file(arguments.output, table.rows.empty() && format != TextFormat::csv ? "" : text);
  std::string failures;
  for (const CaseComparison& pair : comparison) failures += describe_failure(pair, arguments);
  fmt::print(stderr, "{}{}{}", failures, describe_baseline(sides[0], arguments),
             comparison_summary(comparison, options));
  if (!failures.empty()) return exit_finding;
  // A suite that is new as a whole has nothing to be slower than.
  const bool is_all_new = options.is_paired && sides[0].empty();
  if (!is_all_new && std::all_of(comparison.begin(), comparison.end(), [](const CaseComparison& pair) {
        return pair.before.empty() || pair.after.empty();
      })) {
    throw InputError("the two sides have no case in common, so nothing was compared");
  }
  return exit_ok;
}

}  // namespace ella::detail
