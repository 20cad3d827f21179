// What the tuned kernel across ranks does at a node. Each node waits once for its higher neighbours, and takes its
// lowest free colour. From the clean start that is all, and gives the greedy colouring. From another, a node looks
// again when a neighbour gives up a lower colour; and if two then take the same one, the lower moves on.
#pragma once

#include "ella/algorithms/colouring/first_fit.hpp"
#include "ella/algorithms/engine/distributed/ordered_launches.hpp"

namespace ella::detail {

struct ColourRankRule : OrderedRule {
  static constexpr UpdateFormat format{0, 1};
  static constexpr std::size_t width = 2;

  /// A mark is the colour, up to this, and whether the node has yet to be visited.
  static constexpr std::uint8_t deepest = 63;
  static constexpr std::uint8_t open = 128;
  /// In a set of colours, the place of colour 0.
  static constexpr Word may_be_blocked = 1;
  /// In an entry of `settled`: it gave up a colour, and it did so on a later visit.
  static constexpr Node gave_one_up = 1U << 31;
  static constexpr Node looked_again = 1U << 30;

  PartState part;
  Value* old_colours;
  /// The nodes that are ready for a second look.
  NodeBits recalled;
  /// The shared nodes whose first colours have not been posted.
  NodeBits unsent;
  /// The highest colour of an owned node that has been visited.
  Value* highest;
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

  ELLA_INLINE Count prepare(Node first, Node count) const {
    const Value* colours = part.states + first;
    std::uint8_t* marks = part.marks + first;
    Value lowest = no_node;
    for (std::size_t k = 0; k < count; ++k) {
      marks[k] = static_cast<std::uint8_t>(smaller<Value>(colours[k], deepest) + open);
      lowest = smaller(lowest, colours[k]);
    }
    unsent.words[first / 64] = part.shared.words[first / 64];
    return Count{lowest <= all_nodes};
  }

  ELLA_INLINE static Word of_sweep_in_word(std::size_t /*word*/, int /*sweep*/) { return ~Word{0}; }

  /// The colours in a row as bits, and `may_be_blocked` if a higher neighbour is open.
  ELLA_INLINE Word survey(Node i, Neighbours row) const {
    return Lanes().unite(row, [&](Node j) {
      const Word marks = mark(j);
      return Word{1} << marks % 64 | (marks / open & Word{j > i});
    });
  }

  /// It waits for the lowest of its open higher neighbours, which is likely to settle last. Where many must wait, it
  /// looks for one first, and otherwise it reads its row just once. From the clean start, lower neighbours have no
  /// colours yet.
  ELLA_INLINE VisitResult visit(Node i, Appender& settled) const {
    const Neighbours whole = part.graph.neighbours(i);
    const bool is_first_visit = part.open.contains(i);
    const Neighbours row = is_first_visit && !part.has_dirty_start ? whole.above(i) : whole;
    Word taken = is_first_visit && !part.expects_blockers ? survey(i, row) : Word{may_be_blocked};
    if ((taken & may_be_blocked) != 0) {
      if (const Node blocker = is_first_visit ? part.first_open(row.above(i)) : no_node; blocker != no_node)
        return part.wait(i, blocker);
      if (!is_first_visit) part.drop(recalled, i);
      taken = survey(i, row);
    }
    const Word free = ~taken & ~(Word{1} << deepest | 1);
    const Value lowest = free != 0 ? static_cast<Value>(lowest_bit(free)) : first_free(row, *this);
    const Value old = colour(i);
    const auto is_higher_rival = [&](Node j) { return j > i && colour(j) == old; };
    const bool moves = lowest < old || (lowest > old && Lanes().any(row, is_higher_rival));
    if (!moves && !is_first_visit) return {};
    const Value now = moves ? lowest : old;
    paint(i, now);
    if (now > load(highest)) fetch_max(highest, now);
    const bool was_of_use = moves && old <= all_nodes;
    if (was_of_use) old_colours[i] = old;
    if (was_of_use || part.has_wait_lists)
      settled.push(i | (was_of_use ? Node{gave_one_up} : 0) | (is_first_visit ? 0 : Node{looked_again}));
    return {Count{moves}};
  }

  /// A first colour clashes with none that it could know of. So it matters only by freeing one that is of use.
  ELLA_INLINE bool concerns_neighbours(Value old, bool is_first_colour) const {
    return !is_first_colour || old < load(highest);
  }

  /// Node i has gone from `old` to the colour that it has. Open neighbours will see that for themselves.
  ELLA_INLINE void recall_neighbours(Node i, Value old, Appender& ready) const {
    const Value now = colour(i);
    const auto recall = [&](Node j) {
      if (part.owned.contains(j) && part.claim(recalled, j)) ready.push(j);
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

  ELLA_INLINE void pass_on(Node entry, Appender& ready) const {
    const Node i = entry & Updates::node_mask;
    const bool is_first_colour = (entry & looked_again) == 0;
    part.release(i, ready);
    if (entry >= gave_one_up && concerns_neighbours(old_colours[i], is_first_colour))
      recall_neighbours(i, old_colours[i], ready);
    if (part.shared.contains(i) && (part.has_wait_lists || !is_first_colour)) part.drop(unsent, i), part.outbox.post(i);
  }

  ELLA_INLINE void post_swept(std::size_t word, int /*sweep*/) const {
    const Word painted = unsent.words[word] & ~part.open.words[word];
    unsent.words[word] ^= painted;
    part.outbox.post_word(word, painted);
  }

  ELLA_INLINE void fetch_for_update(const std::uint32_t* updates, std::size_t k, std::size_t end) const {
    part.fetch_wait_lists(updates, k, end, width);
    const auto node = [&](std::size_t at) { return updates[at * width]; };
    if (!part.has_dirty_start) return;
    const auto has_colour = [&](std::size_t at) { return mark(node(at)) < open + load(highest); };
    const auto fetch_own = [&](std::size_t at) { prefetch(&part.states[node(at)]), prefetch(&part.marks[node(at)]); };
    const auto fetch_offset = [&](std::size_t at) {
      if (has_colour(at)) prefetch(part.graph.offset_address(node(at)));
    };
    const auto fetch_row = [&](std::size_t at) {
      if (has_colour(at)) prefetch_row(part.graph, node(at));
    };
    fetch_ahead(k, end, ahead<16>(fetch_own), ahead<8>(fetch_offset), ahead<4>(fetch_row));
  }
  ELLA_INLINE Count receive(const std::uint32_t* entry, Appender& ready, Appender& /*settled*/) const {
    const Node i = entry[0];
    const bool is_first_colour = mark(i) >= open;
    const Value old = is_first_colour && !part.has_dirty_start ? no_node : colour(i);
    paint(i, entry[1]);
    part.release(i, ready);
    if (old != entry[1] && concerns_neighbours(old, is_first_colour)) recall_neighbours(i, old, ready);
    return 0;
  }
};

}  // namespace ella::detail
