// A suite with its lists multiplied out. docs/suites.md gives the format.
#pragma once

#include <string>
#include <vector>

#include "ella/harness/measure/workload.hpp"
#include "ella/harness/registry/registry.hpp"
#include "ella/inputs/formats/graph_source.hpp"
#include "ella/results/row.hpp"

namespace ella::detail {

inline constexpr std::size_t max_cases = 100'000;
inline constexpr std::uint64_t max_repetitions = 100'000;
inline constexpr std::uint64_t max_threads = 4096;

struct Case {
  GraphSource graph;
  Setup setup;

  /// `row` with the columns that say what is run.
  Row describe(Row row = {}) const;
  std::string name() const { return describe().case_name(); }
};

struct Suite {
  std::string name;
  std::string description;
  std::uint64_t repetitions = 10;
  /// Empty if the suite leaves it to the back end.
  std::vector<int> threads;
  /// Each once, with those of one graph together.
  std::vector<Case> cases;
  /// Why cases were left out that cannot run on the ranks that the command line asked for.
  Names refusals;
};

/// From the command line: lists that take the place of the suite's `ranks` and the other keys of a placement. An
/// empty one takes the key away.
using Overrides = std::map<std::string, Names>;

/// Checks every key and value, so that nothing is refused later for a reason that the suite shows.
Suite read_suite(ByteSource& source, const std::string& folder, const Registry& registry,
                 const Overrides& overrides = {});
/// A file, or the name of a bundled suite.
Suite load_suite(const std::string& name, const Registry& registry, const Overrides& overrides = {});

}  // namespace ella::detail
