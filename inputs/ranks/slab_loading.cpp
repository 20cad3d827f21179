// Three ways to fill the blocks: all ranks generate, all read a binary file, or the root loads the graph and deals it.
#include <zlib.h>

#include <algorithm>
#include <numeric>

#include "ella/inputs/formats/binary.hpp"
#include "ella/inputs/ranks/slab.hpp"

namespace ella::detail {
namespace {

// Each edge goes to the holders of both its ends, as the row and the target.
std::vector<Words> arcs_by_holder(const EdgeBlocks& edges, const Blocks& blocks) {
  std::vector<Words> parcels(static_cast<std::size_t>(blocks.ranks));
  const auto add = [&](Node row, Node target) {
    Words& parcel = parcels[blocks.holder(row)];
    parcel.push_back(row);
    parcel.push_back(target);
  };
  for (const std::vector<Edge>& block : edges) {
    for (const Edge edge : block) {
      if (edge.from != edge.to) add(edge.from, edge.to), add(edge.to, edge.from);
    }
  }
  return parcels;
}

// The CRC-32 of the bytes of several ranks, from those of each. Each rank gives checksums and lengths, for two arrays.
std::uint32_t join_checksums(std::uint32_t checksum, const std::vector<Words>& ranks, std::size_t array) {
  for (const Words& words : ranks) {
    const std::uint64_t bytes = Word{words[3 * array + 1]} << 32 | words[3 * array + 2];
    checksum = static_cast<std::uint32_t>(crc32_combine(checksum, words[3 * array], static_cast<z_off_t>(bytes)));
  }
  return checksum;
}

void add_checksum(Words& words, const void* bytes, std::size_t count) {
  const auto checksum =
      static_cast<std::uint32_t>(count == 0 ? 0 : crc32_z(0, static_cast<const Bytef*>(bytes), count));
  words.insert(words.end(), {checksum, static_cast<std::uint32_t>(count >> 32), static_cast<std::uint32_t>(count)});
}

}  // namespace

Slab::Slab(Communicator& communicator, GraphSource source) : communicator_(communicator), source_(std::move(source)) {
  blocks_.ranks = communicator.size();
  load();
  find_facts();
}

void Slab::forget_rows() {
  constexpr Offset least_edges_for_a_rank = 1 << 20;
  if (was_scattered_ || facts_.edges < least_edges_for_a_rank * static_cast<Offset>(communicator_.size())) return;
  offsets_ = {};
  targets_ = {};
}

void Slab::recall_rows() {
  if (offsets_.size() > 0) return;
  const std::string hash = facts_.hash;
  load();
  find_facts();
  if (facts_.hash != hash) throw AgreedError(source_.name, "the graph has changed while it was in use");
}

void Slab::load() {
  if (source_.family && source_.family->can_be_shared()) {
    generate();
  } else if (source_.family || !read_binary()) {
    scatter_rows();
  }
}

void Slab::generate() {
  constexpr Offset edges_in_a_wave = 1 << 18;
  const FamilyRequest& family = *source_.family;
  const auto ranks = static_cast<std::uint64_t>(communicator_.size());
  blocks_.nodes = family.nodes();
  labels_ = Labels::consecutive(blocks_.nodes, 1);
  communicator_.agree([&] { family.require_room_on(ranks); });
  const Offset waves = family.expected_edges() / (ranks * edges_in_a_wave) + 1;
  std::vector<Words> arcs;
  for (Offset wave = 0; wave < waves; ++wave) {
    const EdgeBlocks share =
        family.generate_share({static_cast<Offset>(communicator_.rank()) * waves + wave, ranks * waves});
    for (Words& parcel : communicator_.all_to_all(arcs_by_holder(share, blocks_))) {
      parcel.shrink_to_fit();
      arcs.push_back(std::move(parcel));
    }
  }
  communicator_.agree([&] {
    const Node own_first = first();
    // Each row is counted two places on, so that filling the rows leaves their offsets.
    offsets_ = Buffer<Offset>(size() + std::size_t{2});
    std::fill(offsets_.begin(), offsets_.end(), 0);
    for (const Words& parcel : arcs) {
      for (std::size_t k = 0; k < parcel.size(); k += 2) ++offsets_[parcel[k] - own_first + 2];
    }
    std::partial_sum(offsets_.begin(), offsets_.end(), offsets_.begin());
    targets_ = Buffer<Node>(offsets_[size() + 1]);
    for (Words& parcel : arcs) {
      for (std::size_t k = 0; k < parcel.size(); k += 2)
        targets_[offsets_[parcel[k] - own_first + 1]++] = parcel[k + 1];
      parcel = Words();
    }
    offsets_.shorten(size() + std::size_t{1});
    sort_and_merge(offsets_, targets_);
  });
}

// False if the root must read the file: it has another format, or is not as ella writes it, or some rank cannot see it.
bool Slab::read_binary() {
  std::optional<BinaryGraphFile> file = BinaryGraphFile::open(source_.path);
  if (source_.options.format.value_or(Format::binary) != Format::binary) file.reset();
  if (communicator_.greatest_of(file ? 0 : 1) != 0) return false;
  const Totals most = communicator_.greatest({file->nodes(), ~Word{file->nodes()}});
  if (most[0] != ~most[1]) throw AgreedError(source_.path, "the ranks see different files of this name");
  blocks_.nodes = file->nodes();

  Words checksums;
  communicator_.agree([&] {
    file->read_rows(first(), size(), offsets_, targets_);
    // The last rank has the closing offset too.
    const bool is_last = communicator_.rank() == communicator_.size() - 1;
    add_checksum(checksums, offsets_.data(), (size() + (is_last ? 1 : 0)) * sizeof(Offset));
    add_checksum(checksums, targets_.data(), targets_.size() * sizeof(Node));
  });
  const std::vector<Words> all = communicator_.gather(checksums);
  communicator_.on_root(
      [&] { labels_ = file->read_labels(join_checksums(join_checksums(file->header_checksum(), all, 0), all, 1)); });

  const Offset begin = offsets_[0];
  for (Offset& offset : offsets_) offset -= begin;
  std::uint64_t flaws = 0;
  std::uint64_t asymmetry = 0;
  for (Node k = 0, i = first(), count = size(); k < count; ++k, ++i) {
    const Neighbours own = row(k);
    flaws += std::adjacent_find(own.begin(), own.end(), std::greater_equal<>()) != own.end() ? 1 : 0;
    for (const Node j : own) {
      flaws += j == i || j >= blocks_.nodes ? 1 : 0;
      asymmetry += hash_of_arc(i, j) - hash_of_arc(j, i);
    }
  }
  return communicator_.sum({flaws, asymmetry}) == Totals{0, 0};
}

void Slab::scatter_rows() {
  was_scattered_ = true;
  communicator_.on_root([&] { whole(); });
  blocks_.nodes = static_cast<Node>(communicator_.sum_of(whole_ ? whole_->graph.nodes() : 0));
  Words degrees;
  std::vector<Words> parcels;
  if (communicator_.is_root()) {
    const Adjacency all = whole_->graph.adjacency();
    for (Node i = 0; i < all.nodes; ++i) degrees.push_back(all.degree(i));
    for (int rank = 0; rank < communicator_.size(); ++rank)
      parcels.emplace_back(all.targets + all.offsets[blocks_.first(rank)],
                           all.targets + all.offsets[blocks_.first(rank + 1)]);
  }
  degrees = scatter(degrees);
  const Words targets = communicator_.scatter(std::move(parcels));
  offsets_ = Buffer<Offset>(degrees.size() + 1);
  offsets_[0] = 0;
  for (std::size_t k = 0; k < degrees.size(); ++k) offsets_[k + 1] = offsets_[k] + degrees[k];
  targets_ = Buffer<Node>(targets.size());
  std::copy(targets.begin(), targets.end(), targets_.begin());
}

void Slab::find_facts() {
  std::uint64_t hash = 0;
  Node max_degree = 0;
  for (Node k = 0, i = first(), count = size(); k < count; ++k, ++i) {
    max_degree = larger(max_degree, row(k).size());
    for (const Node j : row(k)) hash += hash_of_arc(i, j);
  }
  const Totals sums = communicator_.sum({targets_.size(), hash});
  facts_ = {source_.family ? source_.family->family() : "file", blocks_.nodes, sums[0] / 2,
            static_cast<Node>(communicator_.greatest_of(max_degree)), format_graph_hash(blocks_.nodes, sums[1])};
}

}  // namespace ella::detail
