// What the harness knows of a running algorithm. No Kokkos shows here.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "ella/algorithms/engine/model/instance.hpp"
#include "ella/algorithms/engine/model/schedule.hpp"
#include "ella/algorithms/engine/model/shape.hpp"
#include "ella/inputs/states/start.hpp"

namespace ella::detail {

struct Limits {
  std::uint64_t moves = UINT64_MAX;
  double seconds = 1e9;
};

/// Thrown out of a pass at the time limit. An `interruptible` solver catches it.
struct OutOfTime {
  Outcome outcome;
};

struct SolverOptions {
  Schedule schedule = Schedule::async;
  Kernel kernel = Kernel::tuned;
  Shape shape;
  std::uint64_t seed = 1;
  /// Under `stale`, the most steps that a read may lag. Under `lockstep`, the steps that each round waits.
  std::uint32_t delay = 0;
  Order order = Order::priority;
};

/// One algorithm on one instance. Making it allocates; `run` and `repair` fill every cache themselves.
class Solver {
 public:
  Solver() = default;
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  virtual ~Solver() = default;

  /// Sets every node's value, with auxiliary variables at rest.
  virtual void load(const std::vector<Value>& values) = 0;
  virtual void strike(const std::vector<Fault>& faults) = 0;
  /// Runs until no node is enabled, or the state is legitimate. The device is idle when it returns.
  virtual Outcome run(const Limits& limits) = 0;
  /// The same for a state that had converged before the `changed` nodes were struck.
  virtual Outcome repair(const std::vector<Node>& /*changed*/, const Limits& limits) { return run(limits); }
  virtual std::vector<Value> values() const = 0;
  virtual Value value(Node i) const { return values()[i]; }
  /// Of the last run, for a seeded daemon, whose outcome counts rounds.
  virtual std::uint64_t steps() const { return 0; }

  void reset(const Start& start) {
    load(start.values);
    strike(start.faults);
  }
};

}  // namespace ella::detail
