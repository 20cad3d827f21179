// Arcs go first to a bucket of consecutive rows, and then to their row within it. Straight to the row, every arc
// would cost an atomic add and a miss of the cache and the TLB.
#include "ella/inputs/graph/edge_buckets.hpp"

#include <algorithm>
#include <atomic>
#include <utility>

#include "ella/inputs/base/parallel.hpp"

namespace ella::detail {
namespace {

using RowInBucket = std::uint16_t;

// About 256 buckets, or more where a row's number in its bucket would not fit.
int bucket_shift(Node nodes) {
  int shift = 0;
  while (shift < 16 && nodes >> shift > 256) ++shift;
  return shift;
}

class Buckets {
 public:
  explicit Buckets(Node nodes) : nodes_(nodes), shift_(bucket_shift(nodes)), ends_((nodes >> shift_) + 1) {}

  std::size_t size() const { return ends_.size(); }

  void count(const std::vector<Edge>& edges) { claim_places(edges); }

  /// After all counting. Each bucket's end goes back to its start, for `add` to advance again.
  Buffer<Node> allocate() {
    Offset total = 0;
    for (std::atomic<Offset>& end : ends_) total += end.exchange(total);
    rows_ = Buffer<RowInBucket>(total);
    return targets_ = Buffer<Node>(total);
  }

  void add(const std::vector<Edge>& edges) {
    std::vector<Offset> places = claim_places(edges);
    const auto put = [&places, shift = shift_, rows = rows_.data(), targets = targets_.data()](Node from, Node to) {
      const Offset place = places[from >> shift]++;
      rows[place] = static_cast<RowInBucket>(from - (from >> shift << shift));
      targets[place] = to;
    };
    for (const Edge edge : edges) put(edge.from, edge.to), put(edge.to, edge.from);
  }

  /// After all adding. Orders one bucket's targets by row, and writes those rows' offsets.
  void split(std::size_t bucket, Offset* offsets) const {
    const Offset begin = bucket == 0 ? 0 : ends_[bucket - 1].load();
    const Offset end = ends_[bucket];
    const std::size_t first_row = bucket << shift_;
    std::vector<Offset> places(std::min(std::size_t{1} << shift_, nodes_ - first_row));
    for (Offset k = begin; k < end; ++k) ++places[rows_[k]];
    Offset total = begin;
    for (Offset& place : places) total += std::exchange(place, total);
    std::copy(places.begin(), places.end(), offsets + first_row);
    const std::vector<Node> copy(targets_.data() + begin, targets_.data() + end);
    for (Offset k = begin; k < end; ++k) targets_[places[rows_[k]]++] = copy[k - begin];
  }

 private:
  // Takes room for these edges in each bucket, and returns where it starts.
  std::vector<Offset> claim_places(const std::vector<Edge>& edges) {
    std::vector<Offset> places(size());
    for (const Edge edge : edges) ++places[edge.from >> shift_], ++places[edge.to >> shift_];
    for (std::size_t bucket = 0; bucket < size(); ++bucket) {
      if (places[bucket] > 0) places[bucket] = ends_[bucket].fetch_add(places[bucket], std::memory_order_relaxed);
    }
    return places;
  }

  Node nodes_;
  int shift_;
  std::vector<std::atomic<Offset>> ends_;
  Buffer<RowInBucket> rows_;
  Buffer<Node> targets_;
};

}  // namespace

UnsortedRows rows_from_edges(Node nodes, EdgeBlocks blocks) {
  Buckets buckets(nodes);
  std::atomic<Offset> self_loops{0};
  for_blocks("ella::graph::count", blocks.size(), 1, [&](std::size_t k, std::size_t) {
    std::vector<Edge>& edges = blocks[k];
    const auto kept = std::remove_if(edges.begin(), edges.end(), [](Edge edge) { return edge.from == edge.to; });
    self_loops += static_cast<Offset>(edges.end() - kept);
    edges.erase(kept, edges.end());
    buckets.count(edges);
  });
  UnsortedRows rows{Buffer<Offset>(std::size_t{nodes} + 1), buckets.allocate(), self_loops};
  for_blocks("ella::graph::scatter", blocks.size(), 1, [&](std::size_t k, std::size_t) {
    buckets.add(blocks[k]);
    blocks[k] = std::vector<Edge>();
  });
  for_blocks("ella::graph::split", buckets.size(), 1,
             [&](std::size_t bucket, std::size_t) { buckets.split(bucket, rows.offsets.data()); });
  rows.offsets[nodes] = rows.targets.size();
  return rows;
}

}  // namespace ella::detail
