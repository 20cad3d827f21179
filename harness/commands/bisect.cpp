// ella bisect.
#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <set>

#include "ella/harness/commands/commands.hpp"
#include "ella/harness/gate/bisection.hpp"
#include "ella/harness/gate/scratch_clone.hpp"
#include "ella/harness/gate/turns.hpp"
#include "ella/harness/suite/suite.hpp"
#include "ella/inputs/base/signals.hpp"
#include "ella/results/case_filter.hpp"
#include "ella/results/phrases.hpp"

namespace ella::detail {
namespace {

bool is_slower(const CaseComparison& pair) { return pair.verdict == Verdict::slower; }

Comparison those_slower(Comparison comparison) {
  comparison.erase(std::remove_if(comparison.begin(), comparison.end(), std::not_fn(is_slower)), comparison.end());
  return comparison;
}

Names case_names_in(const Comparison& comparison) {
  Names names;
  for (const CaseComparison& pair : comparison) names.push_back(pair.any_row().case_name());
  return names;
}

std::string list_ratios(const Comparison& comparison) {
  std::string lines;
  for (const CaseComparison& pair : comparison) {
    lines += fmt::format("  {}: {:.2f} times as long (95%: {:.2f} to {:.2f})\n", printable(pair.any_row().case_name()),
                         pair.ratio, pair.interval.low, pair.interval.high);
  }
  return lines;
}

class BisectCommand {
 public:
  explicit BisectCommand(const BisectArguments& arguments)
      : options_{arguments.suite,
                 arguments.filter,
                 parse_in_range("--rounds", arguments.rounds, 1, 10'000),
                 arguments.budget.empty() ? std::nullopt : std::optional(parse_seconds("--budget", arguments.budget)),
                 {parse_threshold(arguments.threshold), true, true, false}},
        clone_(arguments.repository, {arguments.build, arguments.binary}),
        line_(clone_.line_between(clone_.resolve(arguments.good), clone_.resolve(arguments.bad))) {
    options_.is_quiet = true;
  }

  int run() {
    for (const std::string& end : {line_.back(), line_.front()}) {
      if (!clone_.binary_of(end))
        throw InputError("GOOD and BAD must both build, and this does not: " + clone_.describe(end));
    }
    const Comparison whole = compare(line_.front(), line_.back(), {});
    const Comparison slower = those_slower(whole);
    if (slower.empty()) {
      fmt::print("No case was shown to be over {:.3g}% slower at BAD than at GOOD.\n{}",
                 100 * options_.comparison.threshold, comparison_table(whole, false).text());
      return exit_finding;
    }
    search(line_, slower);
    Comparison gradual;
    std::copy_if(slower.begin(), slower.end(), std::back_inserter(gradual),
                 [&](const CaseComparison& pair) { return explained_.count(pair.any_row().case_name()) == 0; });
    if (!gradual.empty()) {
      fmt::print(
          "No one commit explains why these are slower at BAD than at GOOD; a lower --threshold looks closer:\n{}",
          list_ratios(gradual));
    }
    return has_named_one_ ? exit_ok : exit_finding;
  }

 private:
  // Of all that the filter matches, unless some cases are named.
  Comparison compare(const std::string& older, const std::string& newer, const Names& cases) {
    InterleaveOptions options = options_;
    options.only = {cases.begin(), cases.end()};
    fmt::print(stderr, "comparing {} with {}\n", older.substr(0, 10), newer.substr(0, 10));
    const Sides sides =
        interleave({clone_.binary_of(older).value_or(""), clone_.binary_of(newer).value_or("")}, options);
    Comparison comparison = compare_results(sides[0], sides[1], options.comparison);
    fmt::print(stderr, "  {} of {} slower\n", std::count_if(comparison.begin(), comparison.end(), is_slower),
               counted(comparison.size(), "case"));
    return comparison;
  }

  // A commit whose binary fails on these cases is skipped like one that does not build.
  Comparison compare_or_skip(const std::string& older, const std::string& newer, const Names& cases) {
    try {
      return compare(older, newer, cases);
    } catch (const InputError& error) {
      fmt::print(stderr, "skipped: {}\n", printable(error.what()));
      return {};
    }
  }

  void search(const Names& line, const Comparison& slower) {
    const BisectionTools tools{[&](std::size_t commit) { return clone_.binary_of(line[commit]).has_value(); },
                               [&](std::size_t older, std::size_t newer, const Names& cases) {
                                 return compare_or_skip(line[older], line[newer], cases);
                               }};
    for (const Culprit& culprit : find_culprits(slower, line.size() - 1, tools)) {
      if (culprit.after > culprit.before + 1) {
        fmt::print("The culprit is one of these; all but the last were skipped:\n");
        for (std::size_t k = culprit.before + 1; k <= culprit.after; ++k)
          fmt::print("  {}\n", clone_.describe(line[k]));
        explain(culprit.cases);
      } else if (const Comparison own = search_merged(line[culprit.before], line[culprit.after], culprit.cases);
                 !own.empty()) {
        fmt::print("Culprit: {}\n", clone_.describe(line[culprit.after]));
        explain(own);
        has_named_one_ = true;
      }
    }
  }

  // If the commit is a merge, the cause may lie on a branch that it brought in. Returns the cases for which it does
  // not.
  Comparison search_merged(const std::string& before, const std::string& commit, Comparison cases) {
    for (const std::string& tip : clone_.parents_of(commit)) {
      const std::string base = clone_.merge_base(before, tip);
      if (cases.empty() || tip == before || base.empty() || base == tip || !clone_.binary_of(base) ||
          !clone_.binary_of(tip))
        continue;
      const Comparison slower = those_slower(compare_or_skip(base, tip, case_names_in(cases)));
      const std::multiset<std::string> earlier = explained_;
      search(clone_.line_between(base, tip), slower);
      const auto is_explained = [&](const CaseComparison& pair) {
        return explained_.count(pair.any_row().case_name()) > earlier.count(pair.any_row().case_name());
      };
      cases.erase(std::remove_if(cases.begin(), cases.end(), is_explained), cases.end());
    }
    return cases;
  }

  void explain(const Comparison& cases) {
    fmt::print("{}", list_ratios(cases));
    for (const std::string& name : case_names_in(cases)) explained_.insert(name);
  }

  InterleaveOptions options_;
  ScratchClone clone_;
  Names line_;
  /// A case's name for each time that it was put down to some commits.
  std::multiset<std::string> explained_;
  bool has_named_one_ = false;
};

}  // namespace

int bisect_command(const BisectArguments& arguments, const Registry& registry) {
  if (arguments.suite == "-") throw InputError("bisect needs the suite in a file");
  // Both are checked before the first build, which takes minutes.
  const CaseFilter filter(arguments.filter);
  load_suite(arguments.suite, registry);
  const GentleEnding ending;  // So that the scratch clone goes.
  return BisectCommand(arguments).run();
}

}  // namespace ella::detail
