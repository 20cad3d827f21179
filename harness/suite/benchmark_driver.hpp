// Google Benchmark, driven one graph at a time, so that only one graph is in memory.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "ella/results/row.hpp"

namespace ella::detail {

/// The --benchmark_* flags. Those that must span the graphs are taken out, and the rest go to the library.
struct BenchmarkFlags {
  Names passed;
  std::string filter;
  std::string display_format;
  std::string file;
  std::string file_format = "json";
  std::optional<std::uint64_t> repetitions;
  bool lists_only = false;

  static BenchmarkFlags parse(const Names& flags);
};

struct TimedCase {
  std::string name;
  std::uint64_t repetitions;
  std::function<Row()> repeat;
};

class BenchmarkDriver {
 public:
  /// Throws InputError for a flag that the library does not know.
  explicit BenchmarkDriver(const BenchmarkFlags& flags);
  BenchmarkDriver(const BenchmarkDriver&) = delete;
  BenchmarkDriver& operator=(const BenchmarkDriver&) = delete;
  ~BenchmarkDriver();

  /// Runs the repetitions of all the cases in a random order.
  void run(const std::vector<TimedCase>& cases);

 private:
  class Reporters;
  Names arguments_;
  std::unique_ptr<Reporters> reporters_;
};

}  // namespace ella::detail
