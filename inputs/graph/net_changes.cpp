#include "ella/inputs/graph/net_changes.hpp"

#include <algorithm>
#include <array>
#include <mutex>
#include <numeric>
#include <utility>

#include "ella/inputs/base/parallel.hpp"

namespace ella::detail {
namespace {

using Arc = NetChanges::Arc;

// std::stable_sort would ask for memory for each row, and most have one or two changes.
void sort_by_target(Arc* first, Arc* last) {
  constexpr std::ptrdiff_t few = 32;
  if (last - first > few) return std::stable_sort(first, last, [](Arc a, Arc b) { return a.target < b.target; });
  for (Arc* next = first; next != last; ++next) {
    for (Arc* at = next; at != first && at->target < at[-1].target; --at) std::swap(*at, at[-1]);
  }
}

// By row and target. Changes of one edge keep their order.
std::vector<Arc> sorted_block(const Arc* first, const Arc* last) {
  constexpr Node rows = NetChanges::block_rows;
  std::array<Offset, rows + 1> ends{};
  for (const Arc* arc = first; arc != last; ++arc) ++ends[arc->row % rows + 1];
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  std::vector<Arc> sorted(static_cast<std::size_t>(last - first));
  for (const Arc* arc = first; arc != last; ++arc) sorted[ends[arc->row % rows]++] = *arc;
  for (Node row = 0; row < rows; ++row)
    sort_by_target(sorted.data() + (row == 0 ? 0 : ends[row - 1]), sorted.data() + ends[row]);
  return sorted;
}

// Plays through the changes of each edge, and writes the last if the edge ends otherwise than it began.
Arc* keep_net_effect(const ChangingRows& rows, const std::vector<Arc>& sorted, Arc* kept, EdgeCounts& counts) {
  constexpr std::size_t ahead = 8;
  for (std::size_t k = 0; k < sorted.size();) {
    const Arc edge = sorted[k];
    if (k + ahead < sorted.size()) __builtin_prefetch(rows.neighbours(sorted[k + ahead].row).first + 8);
    const bool was_there = rows.neighbours(edge.row).contains(edge.target);
    bool is_there = was_there;
    for (; k < sorted.size() && sorted[k].row == edge.row && sorted[k].target == edge.target; ++k) {
      if (edge.row < edge.target) counts.add(sorted[k].is_insertion != 0, is_there);
      is_there = sorted[k].is_insertion != 0;
    }
    if (is_there != was_there) *kept++ = sorted[k - 1];
  }
  return kept;
}

}  // namespace

NetChanges::NetChanges(const ChangingRows& rows, const EdgeChange* changes, std::size_t count) {
  const std::size_t blocks = divide_up(rows.nodes, block_rows);
  deal_to_blocks(blocks, changes, count);
  counts_.loops = count - arcs_.size() / 2;
  std::mutex adding;
  for_blocks("ella::changes::reduce", blocks, 1, [&](std::size_t block, std::size_t /*end*/) {
    if (begins_[block] == ends_[block]) return;
    Arc* first = arcs_.data() + begins_[block];
    EdgeCounts counts;
    const Arc* last = keep_net_effect(rows, sorted_block(first, arcs_.data() + ends_[block]), first, counts);
    ends_[block] = static_cast<Offset>(last - arcs_.data());
    const std::lock_guard lock(adding);
    counts_ += counts;
  });
}

// Each worker takes one stretch of the batch, and its arcs follow those of the stretch before. That keeps their order.
void NetChanges::deal_to_blocks(std::size_t blocks, const EdgeChange* changes, std::size_t count) {
  constexpr std::size_t least_stretch = 4096;
  const std::size_t stretch = larger(least_stretch, divide_up(count, static_cast<std::size_t>(host_threads())));
  std::vector<std::vector<Offset>> places(divide_up(count, stretch), std::vector<Offset>(blocks));
  const auto each_arc = [&](const char* label, const auto& visit) {
    for_blocks(label, count, stretch, [&](std::size_t begin, std::size_t end) {
      Offset* own = places[begin / stretch].data();
      for (const EdgeChange* change = changes + begin; change != changes + end; ++change) {
        if (change->from == change->to) continue;
        visit(own[change->from / block_rows], Arc{change->from, change->to, change->is_insertion});
        visit(own[change->to / block_rows], Arc{change->to, change->from, change->is_insertion});
      }
    });
  };
  each_arc("ella::changes::count", [](Offset& size, Arc /*arc*/) { ++size; });
  Offset total = 0;
  for (std::size_t block = 0; block < blocks; ++block) {
    begins_.push_back(total);
    for (std::vector<Offset>& own : places) total += std::exchange(own[block], total);
    ends_.push_back(total);
  }
  arcs_ = Buffer<Arc>(total);
  each_arc("ella::changes::deal", [arcs = arcs_.data()](Offset& place, Arc arc) { arcs[place++] = arc; });
}

NetChanges::Arcs NetChanges::of_block(std::size_t block) const {
  return begins_.empty() ? Arcs{} : Arcs{arcs_.data() + begins_[block], arcs_.data() + ends_[block]};
}

}  // namespace ella::detail
