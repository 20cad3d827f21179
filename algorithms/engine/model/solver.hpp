// What the harness knows of a running algorithm. No Kokkos shows here.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "ella/algorithms/engine/model/kernel_graph.hpp"
#include "ella/inputs/states/start.hpp"

namespace ella {

/// `sequential` and `native` belong to baselines that are not rule sets: one host thread, or a library's own way.
/// `bulk` is for ranks, and so for the command alone.
enum class Schedule { async, lockstep, exclusive, stale, sequential, native, bulk };
/// `direct` and `tracked` are the same code for every rule set. `tuned` is the fastest that there is.
enum class Kernel { direct, tuned, tracked };
/// How an async `direct` or `tracked` sweep visits the nodes. `priority` starts from the end that the rules favour.
enum class Order { priority, reverse, shuffled };
enum class Status { ok, invalid, diverged, timeout };

struct Outcome {
  Status status = Status::ok;
  std::uint64_t moves = 0;
  /// Rounds or sweeps that had a move; for a hand-tuned async kernel, its passes over rows.
  std::uint64_t rounds = 0;
};

namespace detail {

struct Limits {
  std::uint64_t moves = UINT64_MAX;
  double seconds = 1e9;
};

/// Thrown out of a pass at the time limit. `Algorithm::make_solver` gives a solver that catches it.
struct OutOfTime {
  Outcome outcome;
};

/// How the wide shape shared out its visits to nodes on lists.
struct VisitCounts {
  std::uint64_t all = 0;
  std::uint64_t by_one_team = 0;
  /// The most that one thread made in a row, going from each node to one that it had freed.
  std::uint32_t longest_run = 0;
};

/// How work is laid over threads. It never changes the rules.
struct Shape {
  /// A GPU's shape: a thread for each node, and vector lanes for each hub. Otherwise a few workers claim chunks.
  bool wide = false;
  int workers = 1;
  Node hub_degree = 63;
  /// Work of fewer steps than this stays on one thread, since starting the others would cost more.
  Offset serial_below = 32768;
  /// Nodes in a chunk, a multiple of 64; 0 lets the graph's size decide.
  Node chunk = 0;
  /// In the wide shape, one team takes a list of at most this many nodes, and goes on without another launch.
  Node most_for_one_team = 2048;
  /// For tests of the wide shape on a host. Unless it is 0, the threads of a launch run one by one in an order that
  /// helps them least: from the lowest id up if it is odd, and shuffled by this seed if it is even.
  std::uint64_t adversary = 0;
  /// For tests. In host memory; a run adds to it.
  VisitCounts* visits = nullptr;
  /// For tests of the wide shape on a host: the warps of a team, which meet at its barriers.
  int host_team_size = 1;

  /// The shape for the back end in use.
  static Shape native();
};

/// What a thread has asked of the device. In the CPU's shape, a parallel region counts as one of each.
struct Traffic {
  /// Fills of memory count too.
  std::uint64_t launches = 0;
  /// Waits for the device, copies included.
  std::uint64_t fences = 0;
};

/// In the last `run` or `repair` that this thread called.
Traffic traffic_of_last_run();

struct DeviceInstance;

/// What a `Network` refers to. Solvers share the one copy of its graph and services on the device.
class Instance {
 public:
  /// With more arcs than `most_short_offset`, kernels read offsets of 64 bits.
  explicit Instance(HostGraph graph, Services services = {}, Offset most_short_offset = UINT32_MAX);
  Instance with_parameters(std::vector<Value> parameters) const;
  /// It must have the same nodes.
  Instance with_graph(HostGraph graph) const {
    return Instance(std::move(graph), *services_).with_parameters(parameters_);
  }

  const HostGraph& graph() const { return graph_; }
  const Services& services() const { return *services_; }
  const std::vector<Value>& parameters() const { return parameters_; }
  /// In host memory.
  Network network() const { return network_of(graph_, *services_, parameters_); }
  KernelGraph host_rows() const;
  const std::shared_ptr<const DeviceInstance>& device() const;

 private:
  /// Made when they are first needed, by any copy of this instance.
  struct Copies {
    Buffer<std::uint32_t> short_offsets;
    std::shared_ptr<const DeviceInstance> device;
  };

  HostGraph graph_;
  std::shared_ptr<const Services> services_;
  std::vector<Value> parameters_;
  bool has_short_offsets_;
  std::shared_ptr<Copies> copies_ = std::make_shared<Copies>();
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

  void reset(const Start& start) {
    load(start.values);
    strike(start.faults);
  }
};

}  // namespace detail
}  // namespace ella
