#pragma once

#include <memory>
#include <vector>

#include "ella/algorithms/engine/model/kernel_graph.hpp"
#include "ella/algorithms/engine/model/kernel_services.hpp"

namespace ella::detail {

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
  KernelServices host_services() const;
  const std::shared_ptr<const DeviceInstance>& device() const;

 private:
  /// Made when they are first needed, by any copy of this instance.
  struct Copies {
    Buffer<std::uint32_t> short_offsets;
    /// All offers, and then all demands.
    Buffer<std::uint8_t> service_bytes;
    std::shared_ptr<const DeviceInstance> device;
  };

  HostGraph graph_;
  std::shared_ptr<const Services> services_;
  std::vector<Value> parameters_;
  bool has_short_offsets_;
  std::shared_ptr<Copies> copies_ = std::make_shared<Copies>();
};

}  // namespace ella::detail
