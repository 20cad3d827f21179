#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "ella/inputs/base/types.hpp"

namespace ella::detail {

/// Sorts at most `Most` entries by counting each one's rank, which vectorises and mispredicts nothing. It reads all
/// `key_of(k)`, and then calls `place(k, key, position)` for each. Entries with one key keep their order.
template <std::size_t Most, class KeyOf, class Place>
void sort_by_rank(std::size_t count, const KeyOf& key_of, const Place& place) {
  std::array<std::int32_t, Most> keys;
  keys.fill(INT32_MAX);
  for (std::size_t k = 0; k < count; ++k) keys[k] = static_cast<std::int32_t>(key_of(k));
  std::array<std::uint8_t, Most> ranks;
  for (std::size_t k = 0; k < count; ++k) {
    unsigned rank = 0;
#pragma GCC unroll 1
    for (std::size_t other = 0; other < Most; ++other) rank += keys[other] < keys[k] ? 1 : 0;
    ranks[k] = static_cast<std::uint8_t>(rank);
  }
  std::array<std::uint8_t, Most> equals_placed{};
  for (std::size_t k = 0; k < count; ++k) place(k, static_cast<Node>(keys[k]), ranks[k] + equals_placed[ranks[k]]++);
}

}  // namespace ella::detail
