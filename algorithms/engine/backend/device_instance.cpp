#include "ella/algorithms/engine/backend/device_instance.hpp"

#include <algorithm>

#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/parallel.hpp"

namespace ella::detail {
namespace {

template <class T>
const T* copy_into(DeviceInstance& device, const char* label, const T* host, std::size_t size) {
  const auto array = std::make_shared<Array<T>>(label, host, size);
  device.owned.push_back(array);
  return array->data();
}

const Word* one_bit_each(DeviceInstance& device, const char* label, const Word* sets, Node nodes) {
  std::vector<Word> bits(words_for(nodes));
  for (Node i = 0; i < nodes; ++i) bits[i / 64] |= sets[i] << (i % 64);
  return copy_into(device, label, bits.data(), bits.size());
}

}  // namespace

Instance::Instance(HostGraph graph, Services services, Offset most_short_offset)
    : graph_(std::move(graph)),
      services_(std::make_shared<const Services>(std::move(services))),
      has_short_offsets_(2 * graph_.edges() <= most_short_offset) {
  if (!services_->is_plain() && services_->nodes() != graph_.nodes()) {
    throw InputError("the services are for " + counted(services_->nodes(), "node") + ", but the graph has " +
                     std::to_string(graph_.nodes()));
  }
}

Instance Instance::with_parameters(std::vector<Value> parameters) const {
  Instance copy = *this;
  copy.parameters_ = std::move(parameters);
  return copy;
}

KernelGraph Instance::host_rows() const {
  KernelGraph rows = with_long_offsets(graph_.adjacency());
  if (!has_short_offsets_) return rows;
  Buffer<std::uint32_t>& offsets = copies_->short_offsets;
  if (offsets.size() == 0) {
    offsets = Buffer<std::uint32_t>(rows.nodes + std::size_t{1});
    for_blocks("ella::graph::short_offsets", offsets.size(), 1 << 17, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) offsets[i] = static_cast<std::uint32_t>(rows.long_offsets[i]);
    });
  }
  rows.short_offsets = offsets.data();
  return rows;
}

KernelServices Instance::host_services() const {
  KernelServices services = services_->sets();
  if (services.is_plain() || services_->count() > KernelServices::most_in_a_byte) return services;
  const std::size_t nodes = graph_.nodes();
  Buffer<std::uint8_t>& bytes = copies_->service_bytes;
  if (bytes.size() == 0) {
    bytes = Buffer<std::uint8_t>(2 * nodes);
    std::copy_n(services.sets.offers, nodes, bytes.data());
    std::copy_n(services.sets.demands, nodes, bytes.data() + nodes);
  }
  services.byte_offers = bytes.data();
  services.byte_demands = bytes.data() + nodes;
  return services;
}

const std::shared_ptr<const DeviceInstance>& Instance::device() const {
  if (copies_->device) return copies_->device;
  auto device = std::make_shared<DeviceInstance>();
  const KernelGraph rows = device->graph = host_rows();
  const KernelServices services = device->services = host_services();
  const ServiceSets sets = services.sets;
  device->owned = {std::make_shared<HostGraph>(graph_), services_,
                   std::make_shared<Buffer<std::uint32_t>>(copies_->short_offsets),
                   std::make_shared<Buffer<std::uint8_t>>(copies_->service_bytes)};
  if (!is_host_backend) {
    const std::size_t offsets = rows.nodes + std::size_t{1};
    if (has_short_offsets_) {
      device->graph.short_offsets = copy_into(*device, "ella::graph::offsets", rows.short_offsets, offsets);
    } else {
      device->graph.long_offsets = copy_into(*device, "ella::graph::offsets", rows.long_offsets, offsets);
    }
    device->graph.targets = copy_into(*device, "ella::graph::targets", rows.targets, 2 * graph_.edges());
  }
  if (!is_host_backend && !services_->is_plain()) {
    device->services.sets.offers = copy_into(*device, "ella::services::offers", sets.offers, rows.nodes * sets.words);
    device->services.sets.demands =
        copy_into(*device, "ella::services::demands", sets.demands, rows.nodes * sets.words);
  }
  if (!is_host_backend && services.has_bytes()) {
    device->services.byte_offers = copy_into(*device, "ella::services::byte_offers", services.byte_offers, rows.nodes);
    device->services.byte_demands =
        copy_into(*device, "ella::services::byte_demands", services.byte_demands, rows.nodes);
  }
  if (!services_->is_plain() && services_->count() == 1) {
    device->offering_nodes = one_bit_each(*device, "ella::services::offering", sets.offers, rows.nodes);
    device->demanding_nodes = one_bit_each(*device, "ella::services::demanding", sets.demands, rows.nodes);
  }
  return copies_->device = device;
}

}  // namespace ella::detail
