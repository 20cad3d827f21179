#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <random>
#include <sstream>

#include "ella/harness/gate/turns.hpp"
#include "ella/harness/measure/stopwatch.hpp"
#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/exit_status.hpp"
#include "ella/inputs/base/process.hpp"

namespace ella::detail {
namespace {

constexpr double greeting_seconds = 120;
constexpr std::size_t most_turns = 15;
// A regular expression of many more names would overflow the stack of whoever matches it.
constexpr std::size_t most_names_in_a_filter = 50;

[[noreturn]] void fail(const std::string& binary, const std::string& errors) {
  const std::string cause(trim(replace_all(errors, "\n", " ")));
  throw InputError(binary, cause.empty() ? "cannot be run, or ended without a word" : "failed: " + cause);
}

// Stopped between its turns, since idle OpenMP threads spin, and would take a core from the other side.
class Contestant {
 public:
  Contestant(std::string binary, const std::string& suite)
      : binary_(std::move(binary)), child_({binary_, "turns", suite}) {
    if (child_.hear(greeting_seconds) == turns_greeting) header_ = child_.hear(greeting_seconds).value_or("");
    child_.pause();
  }

  bool speaks_turns() const { return !header_.empty(); }

  void load(const std::string& name) { ask("load " + name); }

  Row read(const std::string& name) {
    const std::string line = ask("read " + name);
    ByteSource source(binary_, header_ + '\n' + line + '\n');
    const Rows rows = read_rows(source);
    if (rows.size() != 1) fail(binary_, "it answered " + quote(line));
    return rows[0];
  }

 private:
  std::string ask(const std::string& request) {
    child_.say(request);
    child_.resume();
    const std::optional<std::string> line = child_.hear(HUGE_VAL);  // Each run has its own time limit.
    child_.pause();
    if (!line) fail(binary_, child_.errors().empty() ? "it ended without a word on: " + request : child_.errors());
    return *line;
  }

  std::string binary_;
  Dialogue child_;
  std::string header_;
};

using Turn = std::array<Row, 2>;

bool are_both_ok(const Turn& turn) { return turn[0].status == "ok" && turn[1].status == "ok"; }

// The turns of two processes share whatever sets those apart, such as where their pages lie. So they count as one pair.
Turn median_turn(std::vector<Turn> turns) {
  if (!are_both_ok(turns.back())) return turns.back();
  std::sort(turns.begin(), turns.end(),
            [](const Turn& a, const Turn& b) { return a[1].seconds * b[0].seconds < b[1].seconds * a[0].seconds; });
  return turns[turns.size() / 2];
}

Rows median_rows(const Rows& rows) {
  Rows medians;
  for (Rows& group : group_by_case(rows)) {
    std::sort(group.begin(), group.end(), [](const Row& a, const Row& b) { return a.seconds < b.seconds; });
    const Rows failed = select_rows(group, [](const Row& row) { return row.status != "ok"; });
    medians.push_back(failed.empty() ? group[group.size() / 2] : failed[0]);
  }
  return medians;
}

}  // namespace

std::string filter_for(const Names& cases) {
  Names patterns;
  for (const std::string& name : cases) {
    std::string& pattern = patterns.emplace_back();
    for (const char c : name) {
      if (std::string_view("\\^$.|?*+()[]{}").find(c) != std::string_view::npos) pattern += '\\';
      pattern += c;
    }
    pattern =
        replace_all(pattern, "coloring", "colo(?:r)ing");  // A filter would respell it, though it is a file's name.
  }
  return cases.size() == 1 ? "^" + patterns[0] + "$" : "^(" + join(patterns, "|") + ")$";
}

Rows run_cases(const std::string& binary, const std::string& suite, const Names& cases, std::uint64_t repetitions) {
  Rows all;
  for (auto first = cases.begin(); first != cases.end();) {
    const auto last = first + std::min<std::ptrdiff_t>(cases.end() - first, most_names_in_a_filter);
    Names command = {binary, "run", suite, "--quiet", "--filter=" + filter_for({first, last})};
    if (repetitions > 0) command.push_back(fmt::format("--repetitions={}", repetitions));
    const ProcessResult result = run_process(command, "");
    if (result.status > exit_finding) fail(binary, result.errors);
    ByteSource source(binary, result.output);
    const Rows rows = read_rows(source);
    all.insert(all.end(), rows.begin(), rows.end());
    first = last;
  }
  return all;
}

PairTaker::PairTaker(Binaries binaries, std::string suite)
    : binaries_(std::move(binaries)), suite_(std::move(suite)), tosses_(std::random_device()()) {}

// A coin decides who goes first, so that no drift or rhythm of the host can favour a side.
std::size_t PairTaker::toss() { return mix(++tosses_) % 2; }

Names PairTaker::case_names(std::size_t side, const std::string& filter) const {
  Names command = {binaries_[side], "run", suite_, "--dry-run"};
  if (!filter.empty()) command.push_back("--filter=" + filter);
  const ProcessResult result = run_process(command, "");
  // A bundled suite, or all that the filter matches, may be new or may have gone.
  if (result.errors.find("no case matches") != std::string::npos ||
      result.errors.find("unknown suite") != std::string::npos) {
    fmt::print(stderr, "{}: {}", binaries_[side], result.errors);
    return {};
  }
  if (result.status != exit_ok) fail(binaries_[side], result.errors);
  Names names;
  std::istringstream lines(result.output);
  for (std::string line; std::getline(lines, line);) names.push_back(line);
  return names;
}

std::optional<Sides> PairTaker::take_in_turns(const Names& cases, double effort) {
  std::array<std::optional<Contestant>, 2> contestants;
  const std::size_t first_started = toss();
  for (const std::size_t side : {first_started, 1 - first_started}) {
    if (!contestants[side].emplace(binaries_[side], suite_).speaks_turns()) return std::nullopt;
  }
  // Loading the graph takes far longer than a reading, and would set the first pair apart in time.
  for (const std::size_t side : {first_started, 1 - first_started}) contestants[side]->load(cases[0]);
  Sides sides;
  for (const std::string& name : cases) {
    std::vector<Turn> turns;
    const Stopwatch watch;
    const auto wants_more = [&] { return turns.size() < most_turns && watch.seconds() < effort; };
    // An odd number of turns has a middle one.
    for (std::size_t first = toss();
         turns.empty() || (are_both_ok(turns.back()) && (turns.size() % 2 == 0 || wants_more())); first = 1 - first) {
      Turn& turn = turns.emplace_back();
      for (const std::size_t side : {first, 1 - first}) turn[side] = contestants[side]->read(name);
    }
    const Turn pair = median_turn(std::move(turns));
    for (const std::size_t side : {0, 1}) sides[side].push_back(pair[side]);
  }
  return sides;
}

Sides PairTaker::take(const Names& cases, double effort) {
  if (speaks_turns_) {
    if (std::optional<Sides> sides = take_in_turns(cases, effort)) return *sides;
    speaks_turns_ = false;
    fmt::print(stderr,
               "an older binary, or several thread counts: the sides take turns graph by graph, not case by case\n");
  }
  Sides sides;
  const std::size_t first = toss();
  for (const std::size_t side : {first, 1 - first})
    sides[side] = median_rows(run_cases(binaries_[side], suite_, cases, 3));
  return sides;
}

Rows PairTaker::take_alone(std::size_t side, const Names& cases) const {
  return run_cases(binaries_[side], suite_, cases, 1);
}

}  // namespace ella::detail
