#include "ella/inputs/graph/host_graph.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <cstring>
#include <utility>

#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/parallel.hpp"
#include "ella/inputs/base/text/words.hpp"
#include "ella/inputs/graph/edge_buckets.hpp"
#include "ella/inputs/graph/rank_sort.hpp"

namespace ella::detail {
namespace {

constexpr std::size_t rows_per_block = 2048;

void sort_row(Node* row, std::size_t size) {
  constexpr std::size_t short_row = 48;
  if (std::is_sorted(row, row + size)) return;
  if (size > short_row) return std::sort(row, row + size);
  sort_by_rank<short_row>(
      size, [=](std::size_t k) { return row[k]; },
      [=](std::size_t /*k*/, Node target, int position) { row[position] = target; });
}

// Turns sizes into offsets; the last entry becomes the total.
void accumulate_sizes(const Buffer<Offset>& sizes) {
  Offset total = 0;
  for (Offset& size : sizes) total += std::exchange(size, total);
}

// The sum of a hash of every arc, forwards or reversed. The two sums agree if the rows are symmetric.
std::uint64_t sum_over_arcs(const Adjacency& rows, bool reversed) {
  std::atomic<std::uint64_t> total{0};
  for_blocks("ella::graph::hash", rows.nodes, rows_per_block, [&](std::size_t begin, std::size_t end) {
    std::uint64_t sum = 0;
    for (std::uint64_t i = begin; i < end; ++i) {
      for (const std::uint64_t j : rows.neighbours(static_cast<Node>(i)))
        sum += reversed ? hash_of_arc(j, i) : hash_of_arc(i, j);
    }
    total += sum;
  });
  return total;
}

}  // namespace

void sort_and_merge(Buffer<Offset>& offsets, Buffer<Node>& targets) {
  const std::size_t nodes = offsets.size() - 1;
  const Buffer<Node> sizes(nodes);
  for_blocks("ella::graph::sort", nodes, rows_per_block, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      Node* row = targets.data() + offsets[i];
      const std::size_t size = offsets[i + 1] - offsets[i];
      sort_row(row, size);
      sizes[i] = static_cast<Node>(std::unique(row, row + size) - row);
    }
  });
  Offset total = 0;
  for (std::size_t i = 0; i < nodes; ++i) {
    if (total != offsets[i]) std::memmove(&targets[total], targets.data() + offsets[i], sizes[i] * sizeof(Node));
    offsets[i] = total;
    total += sizes[i];
  }
  offsets[nodes] = total;
  targets.shorten(total);
}

std::string format_graph_hash(Node nodes, std::uint64_t sum_over_arcs) {
  // The first digit is a letter other than e, or a spreadsheet could take the hash for a number.
  const std::uint64_t hash = mix(nodes, sum_over_arcs);
  return fmt::format("{:016x}", hash << 4 >> 4 | (10 + (hash >> 62)) << 60);
}

HostGraph::HostGraph() : offsets_(1), targets_(0) { offsets_[0] = 0; }

HostGraph::HostGraph(Buffer<Offset> offsets, Buffer<Node> targets)
    : offsets_(std::move(offsets)), targets_(std::move(targets)) {
  for (Node i = 0; i < nodes(); ++i) max_degree_ = std::max(max_degree_, degree(i));
}

std::string HostGraph::hash() const { return format_graph_hash(nodes(), sum_over_arcs(adjacency(), false)); }

EdgeBlocks in_blocks(const std::vector<Edge>& edges) {
  constexpr std::size_t block = 65536;
  EdgeBlocks blocks;
  for (std::size_t first = 0; first < edges.size(); first += block)
    blocks.emplace_back(edges.data() + first, edges.data() + std::min(first + block, edges.size()));
  return blocks;
}

HostGraph build_graph(Node nodes, EdgeBlocks blocks, Cleanup* cleanup) {
  UnsortedRows rows = rows_from_edges(nodes, std::move(blocks));
  const Offset arcs = rows.targets.size();
  sort_and_merge(rows.offsets, rows.targets);
  if (cleanup != nullptr) *cleanup = {rows.self_loops, (arcs - rows.targets.size()) / 2};
  return {rows.offsets, rows.targets};
}

HostGraph graph_from_rows(Buffer<Offset> offsets, Buffer<Node> targets, Cleanup* cleanup) {
  const auto nodes = static_cast<Node>(offsets.size() - 1);
  const Offset arcs = targets.size();
  sort_and_merge(offsets, targets);
  const Adjacency rows{nodes, offsets.data(), targets.data()};
  Cleanup found{0, arcs - targets.size()};
  for (Node i = 0; i < nodes; ++i) found.self_loops += rows.neighbours(i).contains(i) ? 1 : 0;
  if (cleanup != nullptr) *cleanup = found;
  if (found.self_loops == 0 && sum_over_arcs(rows, false) == sum_over_arcs(rows, true)) return {offsets, targets};

  EdgeBlocks blocks(divide_up(nodes, rows_per_block));
  for (Node i = 0; i < nodes; ++i) {
    for (const Node j : rows.neighbours(i)) blocks[i / rows_per_block].push_back({i, j});
  }
  const Offset distinct_arcs = targets.size() - found.self_loops;
  targets = {};
  HostGraph graph = build_graph(nodes, std::move(blocks));
  if (cleanup != nullptr) cleanup->one_sided = 2 * graph.edges() - distinct_arcs;
  return graph;
}

void require_valid_rows(const Buffer<Offset>& offsets, const Buffer<Node>& targets) {
  const std::size_t nodes = offsets.size() - 1;
  if (offsets[0] != 0 || offsets[nodes] != targets.size() || !std::is_sorted(offsets.begin(), offsets.end())) {
    throw InputError(fmt::format("the row offsets must ascend from 0 to {}", targets.size()));
  }
  const Node* stray = std::find_if(targets.begin(), targets.end(), [&](Node j) { return j >= nodes; });
  if (stray != targets.end()) {
    throw InputError(
        fmt::format("entry {} is {}, out of range for {}", stray - targets.begin(), *stray, counted(nodes, "node")));
  }
}

HostGraph relabel(const HostGraph& graph, const std::vector<Node>& new_ids) {
  const Node nodes = graph.nodes();
  const Buffer<Offset> offsets(std::size_t{nodes} + 1);
  for (Node i = 0; i < nodes; ++i) offsets[new_ids[i]] = graph.degree(i);
  offsets[nodes] = 0;
  accumulate_sizes(offsets);
  const Buffer<Node> targets(offsets[nodes]);
  for_blocks("ella::graph::relabel", nodes, rows_per_block, [&](std::size_t begin, std::size_t end) {
    for (auto i = static_cast<Node>(begin); i < end; ++i) {
      Node* row = targets.data() + offsets[new_ids[i]];
      const Neighbours old = graph.neighbours(i);
      std::transform(old.begin(), old.end(), row, [&](Node j) { return new_ids[j]; });
      sort_row(row, old.size());
    }
  });
  return {offsets, targets};
}

}  // namespace ella::detail
