// The lowest free colour, for every colouring kernel and baseline that is tuned.
#pragma once

#include <cstring>

#include "ella/algorithms/engine/backend/lanes.hpp"

namespace ella::detail {

/// Colours with a one-byte copy of each, which fits in cache where they do not.
struct Palette {
  static constexpr Value deepest_shade = 255;
  Value* colours;
  std::uint8_t* shades;

  ELLA_INLINE Value shade(Node j) const { return load(&shades[j]); }
  ELLA_INLINE Value colour(Node j) const {
    const Value small = shade(j);
    if (small < deepest_shade) return small;
    acquire_fence();
    return load(&colours[j]);
  }
  ELLA_INLINE void set(Node i, Value value) const {
    store(&colours[i], value);
    // A reader goes to the colour only after the deepest shade, so no other needs to be ordered.
    value < deepest_shade ? store(&shades[i], static_cast<std::uint8_t>(value))
                          : store_release(&shades[i], std::uint8_t{deepest_shade});
  }
};

/// Colours without the copy.
struct PlainPalette {
  Value* colours;

  ELLA_INLINE Value shade(Node j) const { return colours[j]; }
  ELLA_INLINE Value colour(Node j) const { return colours[j]; }
  ELLA_INLINE void set(Node i, Value value) const { colours[i] = value; }
};

/// For a long row on a CPU. The shades settle nearly every row; after them, one scan covers a thousand colours.
template <class Colours>
ELLA_INLINE Value first_free_by_table(Neighbours row, const Colours& palette, bool& saw_uncoloured) {
  constexpr Value table_size = 1024;
  constexpr Value deepest = Palette::deepest_shade;
  std::uint8_t is_taken[table_size + 1];  // NOLINT(modernize-avoid-c-arrays)
  memset(is_taken, 0, deepest + 1);
  // Eight loads and then their stores, for the reason in backend/rows.hpp.
  const Node* at = row.first;
  for (; row.last - at >= 8; at += 8) {
    Value shades[8];  // NOLINT(modernize-avoid-c-arrays)
    for (int k = 0; k < 8; ++k) shades[k] = smaller(palette.shade(at[k]), deepest);
    for (const Value shade : shades) is_taken[shade] = 1;
  }
  for (; at != row.last; ++at) is_taken[smaller(palette.shade(*at), deepest)] = 1;
  saw_uncoloured = is_taken[0] != 0;
  for (Value colour = 1; colour < deepest; ++colour) {
    if (is_taken[colour] == 0) return colour;
  }
  for (Value base = deepest;; base += table_size) {
    memset(is_taken, 0, table_size);
    for (const Node j : row) is_taken[smaller(palette.colour(j) - base, table_size)] = 1;
    for (Value k = 0; k < table_size; ++k) {
      if (is_taken[k] == 0) return base + k;
    }
  }
}

/// The lowest colour from 1 that no node of the row has. Colour 0 means none yet.
template <class Colours>
ELLA_INLINE Value first_free(Neighbours row, const Colours& palette, Lanes lanes, bool& saw_uncoloured) {
  if (!is_device_code && row.size() >= 62 && !lanes.is_team()) return first_free_by_table(row, palette, saw_uncoloured);
  const Word low = lanes.unite(row, [&](Node j) { return Word{1} << smaller<Value>(palette.shade(j), 63); });
  saw_uncoloured = (low & 1) != 0;
  Word free = ~low & ~(Word{1} << 63 | 1);
  Value base = 0;
  for (Value next = 63; free == 0; next += 64) {
    base = next;
    free = ~lanes.unite(row, [&](Node j) {
      const Value above_base = palette.colour(j) - base;
      return Word{above_base < 64} << (above_base % 64);
    });
  }
  return base + static_cast<Value>(lowest_bit(free));
}

template <class Colours>
ELLA_INLINE Value first_free(Neighbours row, const Colours& palette, Lanes lanes = Lanes()) {
  bool ignored = false;
  return first_free(row, palette, lanes, ignored);
}

}  // namespace ella::detail
