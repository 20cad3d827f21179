// Google Benchmark, driven one graph at a time, so that only one graph is in memory.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "ella/harness/suite/benchmark_flags.hpp"
#include "ella/results/row.hpp"

namespace ella::detail {

struct TimedCase {
  std::string name;
  std::uint64_t repetitions;
  std::function<Row()> repeat;
};

class BenchmarkDriver {
 public:
  explicit BenchmarkDriver(const BenchmarkFlags& flags);
  BenchmarkDriver(const BenchmarkDriver&) = delete;
  BenchmarkDriver& operator=(const BenchmarkDriver&) = delete;
  ~BenchmarkDriver();

  /// Runs the repetitions of all the cases in a random order.
  void run(const std::vector<TimedCase>& cases);

  /// Ends the reports. Throws InputError if the file could not be written.
  void finish();

 private:
  class Reporters;
  BenchmarkFlags flags_;
  Names arguments_;
  std::unique_ptr<Reporters> reporters_;
};

}  // namespace ella::detail
