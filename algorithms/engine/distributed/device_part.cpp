#include "ella/algorithms/engine/distributed/device_part.hpp"
#include <algorithm>

namespace ella::detail {

DevicePart::DevicePart(const RankContext& context) : launcher_(context.instance, context.options.shape) {
  std::vector<Word> owned(launcher_.words());
  std::vector<Word> shared(launcher_.words());
  for (Node i = 0; i < nodes(); ++i) {
    if (context.part.owns(i)) owned[i / 64] |= bit_of(i), ++owned_count_;
  }
  for (const Part::Peer& peer : context.part.peers) {
    for (const Node i : peer.shared) shared[i / 64] |= bit_of(i);
  }
  for (const Word word : shared) shared_count_ += static_cast<Node>(count_bits(word));
  owned_ = Array<Word>("ella::ranks::owned", owned.data(), owned.size());
  shared_ = Array<Word>("ella::ranks::shared", shared.data(), shared.size());
  if (has_races()) is_met_.resize(nodes());
}

// A rank that runs far ahead of its updates finds its nodes blocked, so a small part has small slices.
Node DevicePart::slice() const {
  const Node for_a_thread = std::clamp<Node>(owned_count() / 64, 512, 2048);
  constexpr Node for_a_device = 1 << 20;
  if (!is_host_backend) return for_a_device;
  return smaller(for_a_device, for_a_thread * (has_races() ? 4 * static_cast<Node>(launcher_.shape().workers) : 1));
}

Updates DevicePart::last_for_each_node(Updates updates, std::size_t width) {
  distinct_.clear();
  for (std::size_t k = updates.entries; k-- > 0;) {
    const std::uint32_t* entry = updates.words + k * width;
    if (!is_met_[*entry & Updates::node_mask]) distinct_.insert(distinct_.end(), entry, entry + width);
    is_met_[*entry & Updates::node_mask] = true;
  }
  for (std::size_t k = 0; k < distinct_.size(); k += width) is_met_[distinct_[k] & Updates::node_mask] = false;
  return {distinct_.data(), distinct_.size() / width};
}

Updates DevicePart::upload(Updates updates, std::size_t width) {
  if (has_races()) updates = last_for_each_node(updates, width);
  if (is_host_backend) return updates;
  if (incoming_.size() < updates.entries * width)
    incoming_ = Array<std::uint32_t>("ella::ranks::incoming", 2 * updates.entries * width);
  incoming_.upload(updates.words, updates.entries * width);
  return {incoming_.data(), updates.entries};
}

}  // namespace ella::detail
