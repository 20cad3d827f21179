// What the sequential baselines share. They run on one host thread, whatever the back end, with the tricks of the
// tuned kernels: bit sets, gathered batches, prefetching and huge pages.
#pragma once

#include <algorithm>

#include "ella/algorithms/engine/backend/budget.hpp"
#include "ella/algorithms/engine/containers/node_bits.hpp"
#include "ella/baselines/catalogue.hpp"
#include "ella/inputs/base/profiling.hpp"

namespace ella::detail {

/// Rounded up to whole huge pages where it is large, and touched.
template <class T>
Buffer<T> host_array(std::size_t size) {
  constexpr std::size_t per_page = (std::size_t{2} << 20) / sizeof(T);
  Buffer<T> array(size < per_page / 8 ? size : divide_up(size, per_page) * per_page);
  array.shorten(size);
  std::fill(array.begin(), array.end(), T{});
  return array;
}

template <class State>
class SequentialSolver : public Solver {
 public:
  SequentialSolver(const Instance& instance, const SolverOptions& /*options*/)
      : instance_(instance), graph_(instance.host_rows()), states_(host_array<State>(padded(graph_.nodes))) {}

  void load(const std::vector<Value>& /*values*/) override {}
  void strike(const std::vector<Fault>& /*faults*/) override {}
  std::vector<Value> values() const override { return {states_.begin(), states_.begin() + graph_.nodes}; }
  Value value(Node i) const override { return states_[i]; }

  Outcome run(const Limits& limits) override {
    Budget budget(limits);
    const LoneKernel kernel("ella::sequential");
    budget.spend(solve(budget.host_deadline()));
    return budget.outcome();
  }

 protected:
  virtual Moves solve(Deadline deadline) = 0;

  Instance instance_;
  KernelGraph graph_;
  Buffer<State> states_;
};

/// Writes the greedy independent set in descending id order as bytes, and returns its size. `covered` is scratch.
Count greedy_independent_set(const KernelGraph& graph, Word* covered, std::uint8_t* states);

}  // namespace ella::detail
