// What the tuned kernel across ranks does at a node. Each node waits once for its higher neighbours, and takes its
// lowest free colour. From the clean start that is all, and gives the greedy colouring. From another, a node looks
// again when a neighbour gives up a lower colour; and if two then take the same one, the lower moves on.
#pragma once

#include "ella/algorithms/colouring/first_fit.hpp"
#include "ella/algorithms/engine/distributed/part_state.hpp"

namespace ella::detail {

struct ColourRankRule {
  static constexpr std::size_t width = 2;
  static constexpr int sweeps = 1;
  static constexpr bool finds_updates = false;
  static constexpr bool has_finish = false;

  /// A mark is the colour, up to this, and whether the node has yet to be visited.
  static constexpr std::uint8_t deepest = 63;
  static constexpr std::uint8_t open = 128;
  /// In a set of colours, the place of colour 0.
  static constexpr Word may_be_blocked = 1;
  /// In an entry of `settled`: its neighbours must look at what it gave up.
  static constexpr Node gave_one_up = 1U << 31;

  PartState part;
  Value* old_colours;
  /// The nodes that are ready for a second look, and those in `outgoing`.
  NodeBits recalled;
  NodeBits unsent;
  /// Of the whole graph. No node ever wants a higher colour.
  Node all_nodes;

  ELLA_INLINE std::uint8_t mark(Node i) const { return load(&part.marks[i]); }
  ELLA_INLINE Value colour(Node i) const {
    const Value small = mark(i) % open;
    return small < deepest ? small : full_colour(i);
  }
  ELLA_INLINE Value shade(Node i) const { return colour(i); }
  ELLA_INLINE Value full_colour(Node i) const { return acquire_fence(), load(&part.states[i]); }
  ELLA_INLINE void paint(Node i, Value value) const {
    store(&part.states[i], value);
    store_release(&part.marks[i], static_cast<std::uint8_t>(smaller<Value>(value, deepest)));
    part.close(i);
  }
  ELLA_INLINE bool claim(NodeBits set, Node i) const {
    if (part.has_races) return set.claim(i);
    return !set.contains(i) && (set.words[i / 64] |= bit_of(i)) != 0;
  }
  ELLA_INLINE void drop(NodeBits set, Node i) const {
    part.has_races ? set.erase(i) : void(set.words[i / 64] &= ~bit_of(i));
  }

  ELLA_INLINE Count prepare(Node first, Node count) const {
    const Value* colours = part.states + first;
    std::uint8_t* marks = part.marks + first;
    for (std::size_t k = 0; k < count; ++k)
      marks[k] = static_cast<std::uint8_t>(smaller<Value>(colours[k], deepest) + open);
    return 0;
  }

  ELLA_INLINE static Word of_sweep_in_word(std::size_t /*word*/, int /*sweep*/) { return ~Word{0}; }

  /// The colours in a row as bits, and `may_be_blocked` if a higher neighbour is open.
  ELLA_INLINE Word survey(Node i, Neighbours row) const {
    return Lanes().unite(row, [&](Node j) {
      const Word marks = mark(j);
      return Word{1} << marks % 64 | (marks / open & Word{j > i});
    });
  }

  /// It waits for the lowest of its open higher neighbours, which is likely to settle last. A node with a neighbour on
  /// another rank often must, so it looks for one first. Any other node seldom must, and reads its row just once.
  ELLA_INLINE VisitResult visit(Node i, Appender& settled) const {
    const Neighbours row = part.graph.neighbours(i);
    const bool is_first_visit = part.open.contains(i);
    const bool is_shared = part.shared.contains(i);
    Word taken = is_first_visit && !is_shared ? survey(i, row) : Word{may_be_blocked};
    if ((taken & may_be_blocked) != 0) {
      if (const Node blocker = is_first_visit ? part.first_open(row.above(i)) : no_node; blocker != no_node)
        return part.wait(i, blocker);
      if (!is_first_visit) drop(recalled, i);
      taken = survey(i, row);
    }
    const Word free = ~taken & ~(Word{1} << deepest | 1);
    const Value lowest = free != 0 ? static_cast<Value>(lowest_bit(free)) : first_free(row, *this);
    const Value old = colour(i);
    const auto is_higher_rival = [&](Node j) { return j > i && colour(j) == old; };
    const bool moves = lowest < old || (lowest > old && Lanes().any(row, is_higher_rival));
    if (!moves && !is_first_visit) return {};
    paint(i, moves ? lowest : old);
    const bool was_of_use = moves && old <= all_nodes;
    if (was_of_use) old_colours[i] = old;
    if (was_of_use || is_shared || part.has_wait_lists) settled.push(i | (was_of_use ? Node{gave_one_up} : 0));
    return {Count{moves}};
  }

  /// Node i has gone from `old` to the colour that it has. Open neighbours will see that for themselves.
  ELLA_INLINE void recall_neighbours(Node i, Value old, Appender& ready) const {
    const Value now = colour(i);
    const auto recall = [&](Node j) {
      if (part.owned.contains(j) && claim(recalled, j)) ready.push(j);
    };
    const auto may_be_concerned = [&](Node j) -> bool {
      const Value marks = mark(j);
      return (marks < open) & ((marks > old) | (marks == now) | (marks == deepest));
    };
    each_in_row_that(part.graph.neighbours(i), may_be_concerned, [&](Node j) {
      if (colour(j) == now) recall(smaller(i, j));
      if (colour(j) > old) recall(j);
    });
  }

  ELLA_INLINE void pass_on(Node entry, Appender& ready, Appender& outgoing) const {
    const Node i = entry & Updates::node_mask;
    part.release(i, ready);
    if (entry >= gave_one_up) recall_neighbours(i, old_colours[i], ready);
    if (part.shared.contains(i) && claim(unsent, i)) outgoing.push(i);
  }

  ELLA_INLINE void send(Node i, Appender& updates) const {
    store(&unsent.words[i / 64], 0);
    updates.push(i, colour(i));
  }

  ELLA_INLINE void fetch_for_update(const std::uint32_t* updates, std::size_t k, std::size_t end) const {
    part.fetch_wait_lists(updates, k, end, width);
    const auto node = [&](std::size_t at) { return updates[at * width]; };
    // One that still has its error value recalls nobody.
    const auto has_colour = [&](std::size_t at) { return mark(node(at)) != open + deepest; };
    const auto fetch_own = [&](std::size_t at) { prefetch(&part.states[node(at)]), prefetch(&part.marks[node(at)]); };
    const auto fetch_offset = [&](std::size_t at) {
      if (has_colour(at)) prefetch(part.graph.offset_address(node(at)));
    };
    const auto fetch_row = [&](std::size_t at) {
      if (has_colour(at)) prefetch_row(part.graph, node(at));
    };
    fetch_ahead(k, end, ahead<16>(fetch_own), ahead<8>(fetch_offset), ahead<4>(fetch_row));
  }
  ELLA_INLINE void receive(const std::uint32_t* entry, Appender& ready, Appender& /*settled*/) const {
    const Node i = entry[0];
    const Value old = colour(i);
    paint(i, entry[1]);
    part.release(i, ready);
    if (old != entry[1] && old <= all_nodes) recall_neighbours(i, old, ready);
  }
};

}  // namespace ella::detail
