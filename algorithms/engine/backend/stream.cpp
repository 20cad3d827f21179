#include "ella/algorithms/engine/backend/stream.hpp"

#include <Kokkos_Timer.hpp>
#include <algorithm>
#include <array>

#include "ella/algorithms/engine/backend/device_instance.hpp"

namespace ella::detail {

struct SumTargets {
  /// A host's thread takes a run, which compiles to vector loads. On a GPU, neighbouring threads read side by side.
  static constexpr std::size_t run = is_host_backend ? 1024 : 1;

  const Node* targets;
  std::size_t arcs;

  ELLA_INLINE void operator()(std::int64_t index, Count& total) const {
    const std::size_t begin = static_cast<std::size_t>(index) * run;
    Node sum = 0;
    for (std::size_t k = begin; k < smaller(begin + run, arcs); ++k) sum += targets[k];
    total += sum;
  }
};

double time_stream(const Instance& instance) {
  const SumTargets kernel{instance.device()->graph.targets, 2 * instance.graph().edges()};
  const Kokkos::RangePolicy<Kokkos::IndexType<std::int64_t>> runs(
      0, static_cast<std::int64_t>(divide_up(kernel.arcs, SumTargets::run)));
  std::array<double, 5> seconds{};
  for (double& pass : seconds) {
    const Kokkos::Timer timer;
    Count total = 0;
    Kokkos::parallel_reduce("ella::stream", runs, kernel, total);
    [[maybe_unused]] const volatile Count kept = total;  // Or under Serial the compiler drops the loop.
    pass = timer.seconds();
  }
  std::sort(seconds.begin(), seconds.end());
  return seconds[seconds.size() / 2];
}

}  // namespace ella::detail
