// Google Benchmark's --benchmark_* flags. ella reads them all itself, since the library ends the process on a bad
// value, knows nothing of a report that spans several graphs, and would run repetitions that have no row.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>

#include "ella/inputs/base/text/words.hpp"

namespace ella::detail {

struct BenchmarkFlags {
  /// One of the library's reports, on standard output or in a file.
  struct Report {
    /// console or json; empty for no report.
    std::string format;
    bool has_aggregates_only = false;
  };

  std::string filter;
  std::optional<std::uint64_t> repetitions;
  bool lists_only = false;
  bool interleaves = true;
  Report display;
  Report in_file{"json"};
  std::string file;
  /// ns, us, ms or s.
  std::string time_unit = "ms";
  bool has_colour = false;
  bool has_tabular_counters = false;
  std::map<std::string, std::string> context;

  /// Throws InputError, with the reason, for a flag that cannot work here.
  static BenchmarkFlags parse(const Names& flags);
};

}  // namespace ella::detail
