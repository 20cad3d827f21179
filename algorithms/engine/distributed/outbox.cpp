#include "ella/algorithms/engine/distributed/outbox.hpp"

#include <numeric>

namespace ella::detail {
namespace {

// Calls `visit(word, route)` for each route, peer by peer.
template <class Visit>
void each_route(const Part& part, const Visit& visit) {
  for (std::uint32_t peer = 0; peer < part.peers.size(); ++peer) {
    const std::vector<Node>& shared = part.peers[peer].shared;
    for (Node slot = 0; slot < shared.size();) {
      const Node word = shared[slot] / 64;
      Route route{0, peer, slot};
      const std::size_t limit = smaller<std::size_t>(shared.size(), slot + Records::slots_in_a_map);
      for (; slot < limit && shared[slot] / 64 == word; ++slot) route.nodes |= bit_of(shared[slot]);
      visit(word, route);
    }
  }
}

}  // namespace

struct PackWords {
  Outbox outbox;
  UpdateFormat format;
  const Offset* route_offsets;
  const Route* routes;
  const std::uint32_t* first_values;
  const std::uint32_t* second_values;
  Offset* cursors;
  std::uint32_t* packed;

  ELLA_INLINE Count operator()(std::size_t begin, std::size_t end) const {
    for (std::size_t k = begin; k < end; ++k) {
      const Node word = outbox.touched.words[k];
      const PostedWord posted = outbox.words[word];
      outbox.words[word] = {0, 0, 0};
      for (Offset at = route_offsets[word]; at < route_offsets[word + 1]; ++at) {
        if ((posted.nodes & routes[at].nodes) != 0) pack(word, posted, routes[at]);
      }
    }
    return 0;
  }

  /// As a bit map, if that is shorter.
  ELLA_INLINE void pack(Node word, const PostedWord& posted, const Route& route) const {
    const Word nodes = posted.nodes & route.nodes;
    const auto entries = static_cast<std::uint32_t>(count_bits(nodes));
    const std::uint32_t head = Records::head_of_a_map(format);
    const bool is_map = entries > head;
    std::uint32_t* out =
        packed + add_to(&cursors[route.peer], (is_map ? head : entries) + entries * format.values, outbox.has_races);
    if (is_map) {
      *out++ = Records::bit_map | route.first_slot;
      *out++ = static_cast<std::uint32_t>(extract_bits(nodes, route.nodes));
      if (format.tag_bits > 0) *out++ = static_cast<std::uint32_t>(extract_bits(posted.ones, route.nodes));
      if (format.tag_bits > 1) *out++ = static_cast<std::uint32_t>(extract_bits(posted.twos, route.nodes));
      if (format.values == 0) return;
    }
    for (Word left = nodes; left != 0; left &= left - 1) {
      const int bit = lowest_bit(left);
      if (!is_map) {
        const auto tag = static_cast<std::uint32_t>((posted.ones >> bit & 1) | (posted.twos >> bit & 1) << 1);
        const auto slot = route.first_slot + static_cast<Node>(count_bits(route.nodes & ((Word{1} << bit) - 1)));
        *out++ = slot | tag << Updates::node_bits;
      }
      const Node i = word * 64 + static_cast<Node>(bit);
      if (format.values > 0) *out++ = first_values[i];
      if (format.values > 1) *out++ = second_values[i];
    }
  }
};

OutboxStorage::OutboxStorage(const Part& part, const DevicePart& device, UpdateFormat format)
    : device_(device),
      format_(format),
      words_("ella::ranks::posted", words_for(device.nodes())),
      touched_("ella::ranks::touched", words_.size()),
      starts_(1),
      ends_(part.peers.size()) {
  // Each word is counted two places on, so that filling in the routes leaves their offsets.
  std::vector<Offset> offsets(words_.size() + 2);
  each_route(part, [&](Node word, const Route& /*route*/) { ++offsets[word + 2]; });
  std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
  std::vector<Route> routes(offsets.back());
  each_route(part, [&](Node word, const Route& route) { routes[offsets[word + 1]++] = route; });
  route_offsets_ = Array<Offset>("ella::ranks::route_offsets", offsets.data(), offsets.size());
  routes_ = Array<Route>("ella::ranks::routes", routes.data(), routes.size());

  for (const Part::Peer& peer : part.peers) starts_.push_back(starts_.back() + peer.shared.size() * format.width());
  cursors_ = Array<Offset>("ella::ranks::cursors", starts_.data(), ends_.size());
  packed_ = Array<std::uint32_t>("ella::ranks::packed", starts_.back());
  if (!is_host_backend) on_host_.resize(packed_.size());
}

const RecordsForPeers& OutboxStorage::pack(const std::uint32_t* first_values, const std::uint32_t* second_values) {
  records_.clear();
  const Node touched = ends_.empty() ? 0 : touched_.size();
  if (touched == 0) return records_;
  device_.over("ella::ranks::pack", touched,
               PackWords{outbox(), format_, route_offsets_.data(), routes_.data(), first_values, second_values,
                         cursors_.data(), packed_.data()});
  touched_.shorten(0);
  copy_to_host(ends_.data(), cursors_.data(), ends_.size() * sizeof(Offset));
  cursors_.upload(starts_.data(), ends_.size());
  std::uint32_t* words = is_host_backend ? packed_.data() : on_host_.data();
  for (std::size_t peer = 0; peer < ends_.size(); ++peer) {
    const Offset start = starts_[peer];
    if (!is_host_backend && ends_[peer] > start)
      copy_to_host(words + start, packed_.data() + start, (ends_[peer] - start) * sizeof(std::uint32_t));
    records_.push_back({words + start, words + ends_[peer]});
  }
  return records_;
}

}  // namespace ella::detail
