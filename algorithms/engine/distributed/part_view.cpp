#include "ella/algorithms/engine/distributed/part_view.hpp"

namespace ella::detail {
namespace {

template <class T>
Array<T> on_device(const char* label, const std::vector<T>& host) {
  return {label, host.data(), host.size()};
}

Array<Node> targets_in_ids(const Part& part) {
  constexpr std::size_t block = 1 << 16;
  const Buffer<Node>& targets = part.graph.targets();
  Array<Node> result("ella::ranks::id_targets", targets.size());
  std::vector<Node> ids(block);
  for (std::size_t first = 0; first < targets.size(); first += block) {
    const std::size_t count = smaller(block, targets.size() - first);
    for (std::size_t k = 0; k < count; ++k) ids[k] = part.ids[targets[first + k]];
    copy_to_device(result.data() + first, ids.data(), count * sizeof(Node));
  }
  return result;
}

}  // namespace

PartViewStorage::PartViewStorage(const RankContext& context, const DevicePart& part)
    : ids_(on_device("ella::ranks::ids", context.part.ids)),
      id_targets_(targets_in_ids(context.part)),
      depths_(on_device("ella::ranks::depths", context.part.depths)),
      index_(on_device("ella::ranks::index", context.part.index.entries())),
      parameters_("ella::ranks::parameters", context.instance.network().parameters, max_parameters),
      flags_("ella::ranks::flags", 1) {
  const Locator locate{context.part.all_nodes, index_.data(), flags_.data()};
  const ServiceSets sets = part.launcher().network().services;
  view_ = {context.part.all_nodes,
           part.launcher().graph(),
           id_targets_.data(),
           depths_.data(),
           context.part.depth,
           locate,
           {sets.words, sets.offers, sets.demands, locate, part.nodes() == context.part.all_nodes},
           parameters_.data()};
}

std::uint32_t PartViewStorage::flags() const {
  std::uint32_t flags = 0;
  copy_to_host(&flags, flags_.data(), sizeof flags);
  return flags;
}

}  // namespace ella::detail
