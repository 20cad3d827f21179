// Updates from one rank's outbox to another's inbox.
#include "ella/algorithms/engine/distributed/outbox.hpp"
#include "ella/algorithms/engine/backend/launcher.hpp"
#include "tests/support.hpp"

namespace ella::detail {

struct PostEntries {
  Outbox outbox;
  const std::uint32_t* entries;

  ELLA_INLINE Count operator()(std::size_t begin, std::size_t end) const {
    for (std::size_t k = begin; k < end; ++k)
      outbox.post(entries[k] & Updates::node_mask, entries[k] >> Updates::node_bits);
    return 0;
  }
};

namespace {

// The peers read all nodes, every third, and every fiftieth. A slot's ghost has the number of its node.
Part part_with_three_peers(Node nodes) {
  Part part;
  part.graph = family("path:nodes=" + std::to_string(nodes));
  part.depths.resize(nodes);
  for (const Node stride : {1, 3, 50}) {
    Part::Peer& peer = part.peers.emplace_back();
    for (Node i = stride - 1; i < nodes; i += stride) peer.shared.push_back(i);
  }
  return part;
}

std::vector<Words> sorted_entries(Updates updates, std::size_t width) {
  std::vector<Words> entries;
  entries.reserve(updates.entries);
  for (std::size_t k = 0; k < updates.entries; ++k)
    entries.emplace_back(updates.words + k * width, updates.words + (k + 1) * width);
  std::sort(entries.begin(), entries.end());
  return entries;
}

void expect_round_trip(const Part& part, const DevicePart& device, OutboxStorage& storage, UpdateFormat format,
                       Node one_in) {
  Words posted, values(device.nodes() + 1);
  for (Node i = 0; i < device.nodes(); ++i) {
    values[i] = static_cast<std::uint32_t>(mix(i, one_in));
    if (mix(i) % one_in == 0) posted.push_back(i | values[i] % (format.tag_bits + 1) << Updates::node_bits);
  }
  const Array<std::uint32_t> entries("entries", posted.data(), posted.size());
  const Array<std::uint32_t> on_device("values", values.data(), values.size());
  device.over("post", posted.size(), PostEntries{storage.outbox(), entries.data()});
  const RecordsForPeers& records = storage.pack(on_device.data(), on_device.data() + 1);
  for (std::size_t peer = 0; peer < part.peers.size(); ++peer) {
    const std::vector<Node>& shared = part.peers[peer].shared;
    Words expected;
    for (const std::uint32_t entry : posted) {
      const Node i = entry & Updates::node_mask;
      if (!std::binary_search(shared.begin(), shared.end(), i)) continue;
      expected.push_back(entry);
      expected.insert(expected.end(), values.begin() + i, values.begin() + i + format.values);
    }
    Inbox inbox(format);
    inbox.unpack(records.at(peer), shared.data());
    EXPECT_EQ(sorted_entries(inbox.take(), format.width()),
              sorted_entries({expected.data(), expected.size() / format.width()}, format.width()));
    EXPECT_LE(static_cast<std::size_t>(records[peer].last - records[peer].first), expected.size());
  }
  EXPECT_THAT(storage.pack(), testing::IsEmpty());
}

TEST(Outbox, GivesEachPeerItsUpdatesInEveryFormatAndDensity) {
  const Part part = part_with_three_peers(700);
  const Instance instance(part.graph);
  const std::unique_ptr<Communicator> alone = make_solo_communicator();
  for (const Shape& shape : {Shape::native(), gpu_shape()}) {
    const DevicePart device({*alone, part, instance, {Schedule::async, Kernel::tuned, shape}});
    for (const UpdateFormat format : {UpdateFormat{0, 0}, {1, 0}, {2, 0}, {0, 1}, {1, 1}, {2, 2}}) {
      OutboxStorage storage(part, device, format);
      for (const Node one_in : {1, 2, 16, 100}) expect_round_trip(part, device, storage, format, one_in);
    }
  }
}

}  // namespace
}  // namespace ella::detail
