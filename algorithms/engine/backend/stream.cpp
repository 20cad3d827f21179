#include "ella/algorithms/engine/backend/stream.hpp"

#include "ella/algorithms/engine/backend/launcher.hpp"

namespace ella::detail {

/// It gives 0, which no compiler can know. So every arc is read, and nothing is added up.
struct ReadArcs {
  const Node* targets;

  ELLA_INLINE Count operator()(std::size_t begin, std::size_t end) const {
    Node bits = 0;
    for (std::size_t k = begin; k < end; ++k) bits |= targets[k];
    return bits == no_node ? 1 : 0;
  }
};

double time_stream(const Instance& instance) {
  Shape shape = Shape::native();
  shape.serial_below = 0;
  const Launcher launcher(instance, shape);
  constexpr int passes = 8;
  std::uint64_t least = UINT64_MAX;
  for (int pass = 0; pass < passes; ++pass) {
    const std::uint64_t begun = now_nanoseconds();
    // Reading the sum waits for the device. Unless it is kept, Clang drops the loop.
    [[maybe_unused]] const volatile Count sum =
        launcher.over_long_ranges("ella::stream", launcher.arcs(), launcher.arcs(), ReadArcs{launcher.graph().targets});
    least = smaller(least, now_nanoseconds() - begun);
  }
  return 1e-9 * static_cast<double>(least);
}

}  // namespace ella::detail
