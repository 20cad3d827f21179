// The ordered passes of the tuned async kernel of colouring.
#pragma once

#include "ella/algorithms/colouring/first_fit.hpp"
#include "ella/algorithms/engine/backend/batches.hpp"
#include "ella/algorithms/engine/passes/visit_context.hpp"

namespace ella::detail {

/// From the empty start, lower neighbours still hold their error values and need no reading. Shade 0 stands for an
/// error value. A colour depends on higher nodes alone, so a second visit writes the same one.
struct FirstColourPass {
  static constexpr bool skips_isolated = false;
  /// Such a row is not worth scanning before its nearest nodes, the ones that may be blocked, have colours.
  static constexpr Node long_row = 32;

  KernelGraph graph;
  Palette palette;

  ELLA_INLINE Word word(std::size_t index) const { return existing_nodes(index, graph.nodes); }
  ELLA_INLINE static bool contains(Node /*i*/) { return true; }

  /// This is for the CPU's shape, which never asks who blocks a node. So a blocked one just names itself.
  ELLA_INLINE Node visit(Node i, const VisitContext& context) const {
    const Neighbours higher = graph.neighbours(i).above(i);
    if (!context.is_leading && higher.size() >= long_row &&
        context.lanes.any(context.undecided(higher), [&](Node j) { return palette.shade(j) == 0; })) {
      return i;
    }
    bool is_blocked = false;
    const Value colour = first_free(higher, palette, context.lanes, is_blocked);
    if (is_blocked) return i;
    palette.set(i, colour);
    return unblocked;
  }
};

/// The same colours in the wide shape. Among hubs the chains of ids are long, and most other nodes lie beside one. So
/// in the sweeps a node does not wait for a neighbour that is already past the colour that it wants. The steps then
/// number about as many as the colours. The idea is the first shortcut of Alabandi, Powers and Burtscher's ECL-GC.
struct EarlyColourPass : MovesAfterPass {
  KernelGraph graph;
  Value* colours;
  /// For each node, twice the number of its lowest colours that higher neighbours have all taken, and 1 more once it
  /// has taken the next. Only that node writes it, and it only grows, so an old read is safe and no fence is needed.
  std::uint32_t* progress;
  /// For each hub, the higher neighbours that may still matter: at the offset of its row, and 1 more than their number.
  /// That is 0 until its first scan.
  Node* live_rows = nullptr;
  Node* live_sizes = nullptr;

  ELLA_INLINE static bool contains(Node /*i*/) { return true; }

  ELLA_INLINE Node visit(Node i, const VisitContext& context) const {
    const Lanes lanes = context.lanes;
    if (!context.is_sweep) {
      const Node blocker =
          lanes.find(context.undecided(higher_row(i)), [&](Node j) { return load(&progress[j]) % 2 == 0; });
      if (blocker != no_node) return blocker;
    }
    // After the sweeps all higher neighbours have colours by now, but one lane may not yet see what another has seen.
    while (!try_to_colour(i, lanes)) {
      if (context.is_sweep) return i + 1;
    }
    return unblocked;
  }

 private:
  /// A scan looks at this many colours.
  static constexpr std::uint32_t window = 32;

  ELLA_INLINE Neighbours higher_row(Node i) const { return graph.neighbours(i).above(i); }

  ELLA_INLINE bool try_to_colour(Node i, Lanes lanes) const {
    const std::uint32_t before = lanes.agree_on(&progress[i]);
    for (std::uint32_t base = before / 2;; base += window) {
      const Word seen = scan(i, base, lanes);
      const auto free = static_cast<std::uint32_t>(~seen);
      if (free == 0) continue;
      const std::uint32_t passed = base + static_cast<std::uint32_t>(lowest_bit(free));
      const bool has_rival = (seen >> window & (free ^ (free - 1))) != 0;
      const std::uint32_t after = 2 * passed + (has_rival ? 0 : 1);
      if (after == before) return false;
      lanes.write([&] {
        store(&progress[i], after);
        if (!has_rival) colours[i] = passed + 1;
      });
      return !has_rival;
    }
  }

  /// The union of the higher neighbours' marks. A hub forgets those whose colours it has passed.
  ELLA_INLINE Word scan(Node i, std::uint32_t base, Lanes lanes) const {
    const auto read = [&](Node j) { return load(&progress[j]); };
    const auto mark_of = [=](std::uint32_t other) { return mark(other, base); };
    if (!lanes.is_team()) return unite_reads(higher_row(i), false, read, mark_of);
    Node* live = live_rows + graph.offset(i);
    const Node size = lanes.agree_on(&live_sizes[i]);
    const Sifted sifted = sift(size == 0 ? higher_row(i) : Neighbours{live, live + size - 1}, live, read, mark_of,
                               [=](std::uint32_t other) { return other % 2 == 0 || other / 2 >= base; });
    lanes.write([&] { store(&live_sizes[i], sifted.kept + 1); });
    return sifted.bits;
  }

  /// In the low half of a word, the colour that a neighbour has. In the high half, the lowest that it may yet take.
  ELLA_INLINE static Word mark(std::uint32_t other, std::uint32_t base) {
    const bool is_coloured = other % 2 == 1;
    const std::uint32_t place = (is_coloured ? other / 2 : larger(other / 2, base)) - base;
    return Word{place < window ? 1U : 0U} << (place % window + (is_coloured ? 0 : window));
  }
};

/// From any other state. A due node waits for its higher due neighbours, so no two neighbours move at once.
struct RecolourPass : MovesAfterPass {
  static constexpr bool skips_isolated = false;

  KernelGraph graph;
  Palette palette;
  const Word* due;
  std::uint8_t* is_waiting;
  std::uint8_t* has_moved;
  std::uint8_t* is_woken;
  /// The highest colour taken so far. Nobody wants a higher one, so giving one up wakes nobody.
  Value* highest;
  bool all_are_due;

  ELLA_INLINE Word word(std::size_t index) const { return due[index]; }
  ELLA_INLINE bool contains(Node i) const { return (due[i / 64] & bit_of(i)) != 0; }

  ELLA_INLINE Node visit(Node i, const VisitContext& context) const {
    const Lanes lanes = context.lanes;
    const Neighbours row = graph.neighbours(i);
    const Neighbours higher = row.above(i);
    if (!context.is_leading) {
      const Node blocker = lanes.find(context.undecided(higher), [&](Node j) { return load(&is_waiting[j]) != 0; });
      if (blocker != no_node) return blocker;
    }
    acquire_fence();
    const auto old = lanes.agree_on(&palette.colours[i]);
    const Value colour = first_free(row, palette, lanes);
    // If i is still waiting, no lower neighbour moved during those reads, and every visitor has found this colour.
    // For that, whoever sees a neighbour's move must see too that the node it waited for has stopped waiting.
    acquire_release_fence();
    if (lanes.agree_on(&is_waiting[i]) == 0) return unblocked;
    if (colour != old && old < lanes.agree_on(highest)) {
      const Value old_shade = smaller(old, Palette::deepest_shade - 1);
      lanes.each(all_are_due ? higher : row, [&](Node j) {
        if (palette.shade(j) > old_shade && (j > i || load(&is_waiting[j]) == 0)) store(&is_woken[j], 1);
      });
    }
    lanes.write([&] {
      if (colour != old) store(&has_moved[i], 1);
      if (colour > load(highest)) fetch_max(highest, colour);
      palette.set(i, colour);
      store_release(&is_waiting[i], 0);
    });
    return unblocked;
  }
};

}  // namespace ella::detail
