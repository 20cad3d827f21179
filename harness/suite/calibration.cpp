#include "ella/harness/suite/calibration.hpp"

#include <algorithm>

#include "ella/harness/measure/stopwatch.hpp"
#include "ella/inputs/base/parallel.hpp"
#include "ella/inputs/base/types.hpp"

namespace ella::detail {
namespace {
constexpr std::size_t slice_entries = 4096;
constexpr std::size_t calibration_rounds = 16;
}  // namespace

Calibration::Calibration() : table_(slice_entries * static_cast<std::size_t>(host_threads())) {
  std::fill(table_.begin(), table_.end(), 0);
}

// Each round a slice of the table moves on to the next worker. So the time follows the distance between the cores,
// which a host may change at any moment, as well as their speed.
double Calibration::seconds() {
  const std::size_t slices = table_.size() / slice_entries;
  const auto run_rounds = [&] {
    for (std::size_t round = 0; round < calibration_rounds; ++round) {
      run_workers("ella::calibrate", static_cast<int>(slices), [&](int worker) {
        auto* slice = table_.data() + (static_cast<std::size_t>(worker) + round) % slices * slice_entries;
        for (std::uint64_t k = 0; k < slice_entries; ++k) ++slice[mix(k) % slice_entries];
      });
    }
  };
  run_rounds();  // Wakes the threads.
  const Stopwatch watch;
  run_rounds();
  return watch.seconds();
}

}  // namespace ella::detail
