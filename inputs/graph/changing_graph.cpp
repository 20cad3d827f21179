#include "ella/inputs/graph/changing_graph.hpp"

#include <cstring>
#include <numeric>

#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/parallel.hpp"
#include "ella/inputs/base/prefetch.hpp"

namespace ella::detail {
namespace {

constexpr Node free_entry = ChangingRows::free_entry;
constexpr Node block_rows = NetChanges::block_rows;

// The free entries that a row gets when all are laid out, and the room that it takes when it has outgrown them.
Offset slack_for(Offset degree) { return smaller<Offset>(degree, 2) + degree / 8; }
Offset room_in_tail(Offset degree) { return degree + 4 + degree / 4; }

// Calls `visit(node, its arcs)` for each row of a block.
template <class Visit>
void each_row_of_block(Node nodes, const NetChanges& changes, std::size_t block, const Visit& visit) {
  NetChanges::Arcs rest = changes.of_block(block);
  const auto first = static_cast<Node>(block * block_rows);
  for (Node i = first; i < smaller(first + block_rows, nodes); ++i) {
    const NetChanges::Arc* begin = rest.first;
    while (rest.first != rest.last && rest.first->row == i) ++rest.first;
    visit(i, NetChanges::Arcs{begin, rest.first});
  }
}

// Where each block of rows will start, and after that their end.
std::vector<Offset> plan_blocks(const ChangingRows& rows, const NetChanges& changes, bool has_slack) {
  std::vector<Offset> starts(divide_up(rows.nodes, block_rows) + 1);
  for_blocks("ella::changes::plan", starts.size() - 1, 1, [&](std::size_t block, std::size_t /*end*/) {
    Offset size = 0;
    each_row_of_block(rows.nodes, changes, block, [&](Node i, NetChanges::Arcs arcs) {
      Offset degree = rows.degree(i);
      for (; arcs.first != arcs.last; ++arcs.first) degree += 2 * Offset{arcs.first->is_insertion} - 1;
      size += degree + (has_slack ? slack_for(degree) : 0);
    });
    starts[block + 1] = size;
  });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  return starts;
}

// Returns the end of what it wrote.
Node* write_changed_row(Neighbours row, NetChanges::Arcs arcs, Node* out) {
  for (; arcs.first != arcs.last; ++arcs.first) {
    const Node target = arcs.first->target;
    while (row.first != row.last && *row.first < target) *out++ = *row.first++;
    arcs.first->is_insertion != 0 ? void(*out++ = target) : void(++row.first);
  }
  return std::copy(row.first, row.last, out);
}

// For a search of it, and a shift of its end.
void prefetch_row_ends(Neighbours row) {
  prefetch(row.first), prefetch(row.first + row.size() / 2), prefetch(row.last);
}

}  // namespace

Node ChangingRows::erased_entries(Node i) const { return backlogs->erased_entries(i); }

void ChangingRows::sort_in_backlog(Node i) const {
  Node* const first = targets + offset(i);
  Node* const last = first + entries(i);
  Node* const end = backlogs->sort_in(i, first, last);
  std::fill(end, last, free_entry);
  places[i] = place_of(offset(i), static_cast<Node>(end - first));
}

ChangingGraph::ChangingGraph(HostGraph graph)
    : places_(graph.nodes()), targets_(graph.targets()), arcs_(2 * graph.edges()), used_(arcs_) {
  if (arcs_ > ChangingRows::most_entries / 2) throw InputError("a graph that changes may have at most 2^32 edges");
  const Adjacency fixed = graph.adjacency();
  for (Node i = 0; i < fixed.nodes; ++i) places_[i] = ChangingRows::place_of(fixed.offsets[i], fixed.degree(i));
  for (Node i = 0; i < fixed.nodes; i += block_rows) block_starts_.push_back(fixed.offsets[i]);
  packed_ = std::move(graph);
}

void ChangingGraph::add_nodes(Node count) {
  const std::size_t total = std::size_t{nodes()} + count;
  // Asking the system for its memory takes longer than a small batch.
  if (total > max_nodes || total >> 16 != nodes() >> 16)
    require_graph_fits(static_cast<double>(total), static_cast<double>(edges()));
  spread();
  places_.grow_to(total);  // Empty rows, at the array's start.
}

EdgeCounts ChangingGraph::change_in_place(const EdgeChange* changes, std::size_t count, EdgeChanges& made) {
  EdgeCounts counts;
  if (count > 0) spread();
  const auto fetch_places = [&](std::size_t k) {
    prefetch(stored().offset_address(changes[k].from)), prefetch(stored().offset_address(changes[k].to));
  };
  const auto fetch_rows = [&](std::size_t k) {
    prefetch_row_ends(stored().neighbours(changes[k].from)), prefetch_row_ends(stored().neighbours(changes[k].to));
  };
  const auto apply = [&](std::size_t k) {
    const auto [from, to, is_insertion] = changes[k];
    if (from == to) return void(++counts.loops);
    const bool was_there = has_edge(from, to);
    counts.add(is_insertion, was_there);
    if (was_there == is_insertion) return;
    if (is_insertion) {
      const Offset needed = room_in_tail(stored().entries(from)) + room_in_tail(stored().entries(to));
      if (used_ + needed >= targets_.size()) spread_with_room_for(needed);
      insert_arc(from, to), insert_arc(to, from);
    } else {
      erase_arc(from, to), erase_arc(to, from);
    }
    made.push_back(changes[k]);
  };
  for_each_fetched(0, count, apply, ahead<12>(fetch_places), ahead<6>(fetch_rows));
  if (used_ > arcs_ + 3 * arcs_ / 4 + 2 * Offset{nodes()} + 4096) spread_with_room_for(0);
  return counts;
}

bool ChangingGraph::has_edge(Node from, Node to) const {
  if (!stored().is_long(from)) return stored().neighbours(from).contains(to);
  if (!stored().is_long(to)) return stored().neighbours(to).contains(from);
  return backlogs_.contains(from, stored().neighbours(from), to);
}

void ChangingGraph::sort_in_backlogs() const {
  while (!backlogs_.is_empty()) rows().sort_in_backlog(backlogs_.any_row());
}

void ChangingGraph::insert_arc(Node i, Node j) {
  ++arcs_;
  const bool is_long = stored().is_long(i);
  if (is_long && !backlogs_.note_insertion(i, stored().neighbours(i), j)) return;
  if (*stored().neighbours(i).last != free_entry) move_to_tail(i);
  const Neighbours row = stored().neighbours(i);
  Node* at = targets_.data() + ((is_long ? row.last : row.lower_bound(j)) - targets_.data());
  std::memmove(at + 1, at, static_cast<std::size_t>(row.last - at) * sizeof(Node));
  *at = j;
  ++places_[i];
  if (is_long && backlogs_.is_due(i, row)) rows().sort_in_backlog(i);
}

void ChangingGraph::erase_arc(Node i, Node j) {
  --arcs_;
  const Neighbours row = stored().neighbours(i);
  if (stored().is_long(i)) {
    backlogs_.note_erasure(i, row, j);
    if (backlogs_.is_due(i, row)) rows().sort_in_backlog(i);
    return;
  }
  Node* at = targets_.data() + (row.lower_bound(j) - targets_.data());
  const auto later = static_cast<std::size_t>(row.last - at - 1);
  std::memmove(at, at + 1, later * sizeof(Node));
  at[later] = free_entry;
  --places_[i];
}

void ChangingGraph::move_to_tail(Node i) {
  const Node degree = stored().entries(i);
  Node* old = targets_.data() + stored().offset(i);
  Node* copy_end = std::copy_n(old, degree, targets_.data() + used_);
  std::fill_n(old, degree, free_entry);
  places_[i] = ChangingRows::place_of(used_, degree);
  used_ += room_in_tail(degree);
  std::fill(copy_end, targets_.data() + used_, free_entry);
  targets_[used_] = 0;  // Not free, so that no row grows past the end.
}

EdgeCounts ChangingGraph::merge(const EdgeChange* changes, std::size_t count) {
  sort_in_backlogs();
  const NetChanges net(rows(), changes, count);
  lay_out(net, 0);
  return net.counts();
}

void ChangingGraph::spread() {
  if (packed_) spread_with_room_for(0);
}

void ChangingGraph::spread_with_room_for(Offset entries) { lay_out({}, entries + (arcs_ + nodes()) / 4 + 1024); }

const HostGraph& ChangingGraph::pack() {
  if (!packed_) lay_out({}, 0);
  return *packed_;
}

// The old array goes back to the system as the new one fills, so that the two are never in memory together.
void ChangingGraph::lay_out(const NetChanges& changes, Offset tail) {
  sort_in_backlogs();
  const ChangingRows old = rows();
  const bool has_slack = tail > 0;
  std::vector<Offset> starts = plan_blocks(old, changes, has_slack);
  const std::size_t blocks = starts.size() - 1;
  const Offset size = starts[blocks];
  if (size + tail >= ChangingRows::most_entries) throw InputError("a graph that changes may have at most 2^32 edges");
  require_memory("the changed graph", static_cast<double>((size + tail) * sizeof(Node) + nodes() * sizeof(Word)));
  const Buffer<Node> targets(size + tail);
  const Buffer<Offset> offsets(has_slack ? 0 : nodes() + std::size_t{1});
  packed_.reset();

  const auto write_block = [&](std::size_t block) {
    Node* out = targets.data() + starts[block];
    each_row_of_block(old.nodes, changes, block, [&](Node i, NetChanges::Arcs arcs) {
      const auto begin = static_cast<Offset>(out - targets.data());
      const auto degree = static_cast<Node>(write_changed_row(old.neighbours(i), arcs, out) - out);
      places_[i] = ChangingRows::place_of(begin, degree);
      if (!has_slack) offsets[i] = begin;
      out = std::fill_n(out + degree, has_slack ? slack_for(degree) : 0, free_entry);
    });
  };
  const std::size_t slab = larger(divide_up(blocks, 16), 4 * static_cast<std::size_t>(host_threads()));
  for (std::size_t first = 0; first < blocks; first += slab) {
    if (first < block_starts_.size()) targets_.discard_front(block_starts_[first]);
    for_blocks("ella::changes::lay_out", smaller(slab, blocks - first), 1,
               [&](std::size_t k, std::size_t /*end*/) { write_block(first + k); });
  }

  targets_ = targets;
  used_ = size;
  starts.pop_back();
  block_starts_ = std::move(starts);
  if (has_slack) {
    targets_[used_] = 0;
  } else {
    offsets[nodes()] = arcs_ = size;
    packed_.emplace(offsets, targets_);
  }
}

HostGraph ChangingGraph::snapshot() const {
  if (packed_) return *packed_;
  sort_in_backlogs();
  const ChangingRows now = rows();
  const Buffer<Offset> offsets(nodes() + std::size_t{1});
  offsets[0] = 0;
  for (Node i = 0; i < nodes(); ++i) offsets[i + 1] = offsets[i] + now.degree(i);
  const Buffer<Node> targets(arcs_);
  for_blocks("ella::changes::snapshot", nodes(), block_rows, [&](std::size_t begin, std::size_t end) {
    for (auto i = static_cast<Node>(begin); i < end; ++i)
      std::copy(now.neighbours(i).first, now.neighbours(i).last, targets.data() + offsets[i]);
  });
  return {offsets, targets};
}

}  // namespace ella::detail
