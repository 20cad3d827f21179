#include "ella/harness/suite/calibration.hpp"

#include <benchmark/benchmark.h>

#include <numeric>

#include "ella/harness/stopwatch.hpp"
#include "ella/inputs/parallel.hpp"
#include "ella/inputs/types.hpp"

namespace ella::detail {
namespace {
constexpr std::size_t calibration_entries = std::size_t{1} << 16;
}

Calibration::Calibration() : table_(calibration_entries) { std::iota(table_.begin(), table_.end(), 0); }

double Calibration::seconds() {
  const auto work = [table = table_.data()](int /*worker*/) {
    std::uint64_t sum = 0;
    for (std::uint64_t k = 0; k < calibration_entries; ++k) {
      sum += table[mix(k) % calibration_entries];
      benchmark::DoNotOptimize(sum);
    }
  };
  // The first pass wakes the threads and fills their caches.
  run_workers("ella::calibrate", host_threads(), work);
  const Stopwatch watch;
  run_workers("ella::calibrate", host_threads(), work);
  return watch.seconds();
}

}  // namespace ella::detail
