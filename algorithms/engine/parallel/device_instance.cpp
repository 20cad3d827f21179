#include "ella/algorithms/engine/parallel/device_instance.hpp"

#include "ella/inputs/base/error.hpp"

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

Instance::Instance(HostGraph graph, Services services)
    : graph_(std::move(graph)), services_(std::make_shared<const Services>(std::move(services))) {
  if (!services_->is_plain() && services_->nodes() != graph_.nodes()) {
    throw InputError("the services are for " + std::to_string(services_->nodes()) + " nodes, but the graph has " +
                     std::to_string(graph_.nodes()));
  }
}

Instance Instance::with_parameters(std::vector<Value> parameters) const {
  Instance copy = *this;
  copy.parameters_ = std::move(parameters);
  return copy;
}

const std::shared_ptr<const DeviceInstance>& Instance::device() const {
  if (*device_) return *device_;
  auto device = std::make_shared<DeviceInstance>();
  const Adjacency rows = device->graph = graph_.adjacency();
  const ServiceSets sets = device->services = services_->sets();
  device->owned = {std::make_shared<HostGraph>(graph_), services_};
  if (!is_host_backend) {
    device->graph.offsets = copy_into(*device, "ella::graph::offsets", rows.offsets, rows.nodes + std::size_t{1});
    device->graph.targets = copy_into(*device, "ella::graph::targets", rows.targets, 2 * graph_.edges());
  }
  if (!is_host_backend && !services_->is_plain()) {
    device->services.offers = copy_into(*device, "ella::services::offers", sets.offers, rows.nodes * sets.words);
    device->services.demands = copy_into(*device, "ella::services::demands", sets.demands, rows.nodes * sets.words);
  }
  if (!services_->is_plain() && services_->count() == 1) {
    device->offering_nodes = one_bit_each(*device, "ella::services::offering", sets.offers, rows.nodes);
    device->demanding_nodes = one_bit_each(*device, "ella::services::demanding", sets.demands, rows.nodes);
  }
  return *device_ = device;
}

}  // namespace ella::detail
