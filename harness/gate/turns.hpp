// Two ella binaries measured in turns. docs/regressions.md gives the method.
#pragma once

#include <array>
#include <optional>
#include <set>
#include <string>

#include "ella/harness/registry/registry.hpp"
#include "ella/results/compare.hpp"

namespace ella::detail {

/// The old one, and the new.
using Sides = std::array<Rows, 2>;
using Binaries = std::array<std::string, 2>;

/// What `ella turns SUITE` prints first, before the CSV header. It then answers the line `load CASE` with `ready`, and
/// `read CASE` with one row. Baselines keep their binaries, so every later release must go on speaking this.
inline constexpr const char* turns_greeting = "ella turns 1";

/// Answers the requests on standard input, until that ends.
void serve_turns(const std::string& suite, const Registry& registry);

/// Takes one pair of readings of some cases of one graph, in two fresh processes.
class PairTaker {
 public:
  PairTaker(Binaries binaries, std::string suite);

  /// The names of the cases that one side has. `filter` is a regular expression, or empty.
  Names case_names(std::size_t side, const std::string& filter) const;
  /// A short case is repeated for about `effort` seconds.
  Sides take(const Names& cases, double effort);
  /// One reading of cases that only this side has.
  Rows take_alone(std::size_t side, const Names& cases) const;

 private:
  std::optional<Sides> take_in_turns(const Names& cases, double effort);
  std::size_t toss();

  Binaries binaries_;
  std::string suite_;
  bool speaks_turns_ = true;
  std::uint64_t tosses_;
};

struct InterleaveOptions {
  std::string suite;
  std::string filter;
  std::uint64_t most_pairs;
  /// In seconds. By default it follows the time that the first pairs take.
  std::optional<double> budget;
  CompareOptions comparison;
  /// If there are any, only these of the cases that the filter matches.
  std::set<std::string> only{};
  bool is_quiet = false;
};

/// Takes pairs until every case is clear or the budget is spent.
Sides interleave(const Binaries& binaries, const InterleaveOptions& options);

/// A regular expression that matches just these names.
std::string filter_for(const Names& cases);
/// Runs some cases in a fresh process; 0 repetitions means the suite's number.
Rows run_cases(const std::string& binary, const std::string& suite, const Names& cases, std::uint64_t repetitions);

}  // namespace ella::detail
