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

/// The same colours in the wide shape. Among hubs the chains of ids are thousands long, and most other nodes lie beside
/// one. So in the sweeps a node does not wait for a neighbour that can no longer take the colour that it wants. The
/// idea is the first shortcut of Alabandi, Powers and Burtscher's ECL-GC.
struct EarlyColourPass {
  static constexpr Node sweeps = 32;
  static constexpr std::uint32_t all_colours = ~std::uint32_t{0};

  KernelGraph graph;
  Palette palette;
  /// For each node, the colours up to 32 that higher neighbours have taken. All, once it has passed on its own.
  std::uint32_t* ruled_out;

  ELLA_INLINE static bool contains(Node /*i*/) { return true; }

  ELLA_INLINE Node visit(Node i, const VisitContext& context) const {
    const Lanes lanes = context.lanes;
    const Neighbours higher = graph.neighbours(i).above(i);
    const std::uint32_t taken = context.is_sweep ? taken_around(i, lanes) : std::uint32_t{all_colours};
    if (taken != all_colours) return take_lowest_early(i, higher, ~taken & (taken + 1), lanes);
    const Node blocker = lanes.find(context.undecided(higher), [&](Node j) { return palette.shade(j) == 0; });
    if (blocker != no_node) return blocker;
    const Value colour = first_free(higher, palette, lanes);
    lanes.write([&] { palette.set(i, colour); });
    return unblocked;
  }

  ELLA_INLINE std::uint32_t taken_around(Node i, Lanes lanes) const {
    return static_cast<std::uint32_t>(lanes.once([&] { return Word{load(&ruled_out[i])}; }));
  }

  /// `wanted` is the bit of the lowest colour that is still free.
  ELLA_INLINE Node take_lowest_early(Node i, Neighbours higher, std::uint32_t wanted, Lanes lanes) const {
    const Node rival = lanes.find(higher, [&](Node j) { return (load(&ruled_out[j]) & wanted) == 0; });
    if (rival != no_node) return rival;
    // A neighbour that has just taken this colour told node i before it stopped being a rival.
    acquire_fence();
    if ((taken_around(i, lanes) & wanted) != 0) return i;
    lanes.each({graph.neighbours(i).first, higher.first}, [&](Node j) {
      if ((load(&ruled_out[j]) & wanted) == 0) fetch_or(&ruled_out[j], wanted);
    });
    lanes.write([&] {
      palette.set(i, 1 + static_cast<Value>(lowest_bit(wanted)));
      store_release(&ruled_out[i], std::uint32_t{all_colours});
    });
    return unblocked;
  }
};

/// From any other state. A due node waits for its higher due neighbours, so no two neighbours move at once.
struct RecolourPass {
  static constexpr bool skips_isolated = false;
  static constexpr Node sweeps = 8;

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
    const auto old = static_cast<Value>(lanes.once([&] { return Word{load(&palette.colours[i])}; }));
    const Value colour = first_free(row, palette, lanes);
    // If i is still waiting, no lower neighbour moved during those reads, and every visitor has found this colour.
    // For that, whoever sees a neighbour's move must see too that the node it waited for has stopped waiting.
    acquire_release_fence();
    if (lanes.once([&] { return Word{load(&is_waiting[i])}; }) == 0) return unblocked;
    if (colour != old && old < lanes.once([&] { return Word{load(highest)}; })) {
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
