#include "ella/inputs/graph/net_changes.hpp"

#include <algorithm>
#include <array>
#include <mutex>
#include <numeric>
#include <utility>

#include "ella/inputs/base/parallel.hpp"
#include "ella/inputs/base/prefetch.hpp"
#include "ella/inputs/graph/rank_sort.hpp"

namespace ella::detail {
namespace {

using Arc = NetChanges::Arc;

// Changes of one edge keep their order.
void copy_sorted_by_target(const Arc* arcs, std::size_t count, Arc* out) {
  constexpr std::size_t few = 32;
  if (count == 1 || count > few) {
    std::copy_n(arcs, count, out);
    if (count > 1) std::stable_sort(out, out + count, [](Arc a, Arc b) { return a.target < b.target; });
    return;
  }
  sort_by_rank<few>(
      count, [=](std::size_t k) { return arcs[k].target; },
      [=](std::size_t k, Node /*target*/, int position) { out[position] = arcs[k]; });
}

// By row and target.
void sort_block(Arc* first, Arc* last) {
  constexpr Node rows = NetChanges::block_rows;
  std::array<Offset, rows + 1> ends{};
  for (const Arc* arc = first; arc != last; ++arc) ++ends[arc->row % rows + 1];
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  std::vector<Arc> by_row(static_cast<std::size_t>(last - first));
  for (const Arc* arc = first; arc != last; ++arc) by_row[ends[arc->row % rows]++] = *arc;
  for (Offset begin = 0; begin < by_row.size();) {
    const Offset end = ends[by_row[begin].row % rows];
    copy_sorted_by_target(by_row.data() + begin, end - begin, first + begin);
    begin = end;
  }
}

// Comparing with all of a short row vectorises, and mispredicts less than a search.
bool is_in_row(Neighbours row, Node target) {
  constexpr Node short_row = 64;
  if (row.size() > short_row) return row.contains(target);
  Node matches = 0;
  for (const Node j : row) matches += j == target ? 1 : 0;
  return matches != 0;
}

// In a pass of its own, the searches overlap.
std::vector<std::uint8_t> find_in_rows(const ChangingRows& rows, const Arc* arcs, std::size_t count) {
  std::vector<std::uint8_t> found(count);
  const auto row_of = [&](std::size_t k) { return rows.neighbours(arcs[k].row); };
  const auto search = [&](std::size_t k) { found[k] = is_in_row(row_of(k), arcs[k].target) ? 1 : 0; };
  for_each_fetched(0, count, search, ahead<8>([&](std::size_t k) { prefetch(row_of(k).first + 8); }));
  return found;
}

// Plays through the changes of each edge, and keeps the last if the edge ends otherwise than it began. Returns the end
// of those kept. The kind of a change is a coin toss, so nothing branches on it.
Arc* keep_net_effect(const ChangingRows& rows, Arc* first, Arc* last, EdgeCounts& counts) {
  const auto changes = static_cast<Offset>(last - first);
  const std::vector<std::uint8_t> found = find_in_rows(rows, first, changes);
  Offset insertions = 0, hits = 0, repeats = 0;
  Arc* kept = first;
  for (const Arc* arc = first; arc != last;) {
    const Arc edge = *arc;
    const Offset was_there = found[static_cast<std::size_t>(arc - first)];
    Offset is_there = was_there;
    for (; arc != last && arc->row == edge.row && arc->target == edge.target; ++arc) {
      insertions += arc->is_insertion, hits += is_there, repeats += is_there & arc->is_insertion;
      is_there = arc->is_insertion;
    }
    *kept = arc[-1];
    kept += is_there ^ was_there;
  }
  counts = {insertions - repeats, hits - repeats, repeats, changes - insertions - (hits - repeats)};
  return kept;
}

}  // namespace

NetChanges::NetChanges(const ChangingRows& rows, const EdgeChange* changes, std::size_t count) {
  const std::size_t blocks = divide_up(rows.nodes, block_rows);
  deal_to_blocks(blocks, changes, count);
  std::mutex adding;
  EdgeCounts of_arcs;
  for_blocks("ella::changes::reduce", blocks, 1, [&](std::size_t block, std::size_t /*end*/) {
    if (begins_[block] == ends_[block]) return;
    Arc* first = arcs_.data() + begins_[block];
    Arc* last = arcs_.data() + ends_[block];
    sort_block(first, last);
    EdgeCounts counts;
    ends_[block] = static_cast<Offset>(keep_net_effect(rows, first, last, counts) - arcs_.data());
    const std::lock_guard lock(adding);
    of_arcs += counts;
  });
  counts_ = {of_arcs.inserted / 2, of_arcs.erased / 2, of_arcs.present / 2, of_arcs.absent / 2,
             count - arcs_.size() / 2};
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
