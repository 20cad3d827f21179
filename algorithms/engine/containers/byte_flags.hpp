// A byte for each node, which threads can write without a locked instruction, read and written 64 nodes at a time.
#pragma once

#include <cstring>

#include "ella/algorithms/engine/backend/portable.hpp"

namespace ella::detail {

/// Byte arrays are padded to this, so that they can be read 64 nodes at a time.
inline std::size_t padded(Node nodes) { return words_for(nodes) * 64; }

/// One of the eight parts of a word's 64 bytes. On a GPU a `memcpy` would go byte by byte.
ELLA_INLINE Word read_eight(const std::uint8_t* bytes, std::size_t word, std::size_t part) {
  if (is_device_code) return reinterpret_cast<const Word*>(bytes)[word * 8 + part];
  Word eight = 0;
  memcpy(&eight, bytes + word * 64 + part * 8, 8);
  return eight;
}
ELLA_INLINE void write_eight(Word eight, std::uint8_t* bytes, std::size_t word, std::size_t part) {
  if (is_device_code) {
    reinterpret_cast<Word*>(bytes)[word * 8 + part] = eight;
  } else {
    memcpy(bytes + word * 64 + part * 8, &eight, 8);
  }
}

/// The lowest bits of eight bytes, side by side.
ELLA_INLINE Word gather_bits(Word eight) { return (eight & 0x0101010101010101) * 0x0102040810204080 >> 56; }

/// Bit `shift` of 64 bytes, which no thread is writing.
ELLA_INLINE Word pack_bytes(const std::uint8_t* bytes, std::size_t word, int shift = 0) {
  Word bits = 0;
  for (std::size_t part = 0; part < 8; ++part)
    bits |= gather_bits(read_eight(bytes, word, part) >> shift) << (part * 8);
  return bits;
}

/// Which of 64 bytes are not 0. Threads may be writing them.
ELLA_INLINE Word nonzero_bytes(const std::uint8_t* bytes, std::size_t word) {
  constexpr Word low_seven = 0x7F7F7F7F7F7F7F7F;
  const Word* eights = reinterpret_cast<const Word*>(bytes) + word * 8;
  Word any = 0;
  for (std::size_t part = 0; part < 8; ++part) any |= load(&eights[part]);
  Word bits = 0;
  for (std::size_t part = 0; part < 8 && any != 0; ++part) {
    const Word eight = load(&eights[part]);
    bits |= gather_bits((((eight & low_seven) + low_seven) | eight) >> 7) << (part * 8);
  }
  return bits;
}

/// The same for bytes that are all 1 or 0, which needs neither the test for 0 nor the search for any.
ELLA_INLINE Word flags_as_bits(const std::uint8_t* flags, std::size_t word) {
  const Word* eights = reinterpret_cast<const Word*>(flags) + word * 8;
  Word bits = 0;
  for (std::size_t part = 0; part < 8; ++part) bits |= gather_bits(load(&eights[part])) << (part * 8);
  return bits;
}

/// Eight bytes, each 1 or 0, from the lowest eight bits.
ELLA_INLINE Word spread_bits(Word bits) {
  const Word spread = (bits & 0xFF) * 0x0101010101010101 & 0x8040201008040201;
  return (spread + 0x7F7F7F7F7F7F7F7F) >> 7 & 0x0101010101010101;
}

/// Writes 64 bytes: `set` where a bit is set, and 0 elsewhere.
ELLA_INLINE void unpack_bits(Word bits, std::uint8_t* bytes, std::size_t word, std::uint8_t set = 1) {
  for (std::size_t part = 0; part < 8; ++part, bits >>= 8) write_eight(spread_bits(bits) * set, bytes, word, part);
}

/// Writes 64 bytes from the sets that give their bits 0 and 1.
ELLA_INLINE void unpack_planes(Word ones, Word twos, std::uint8_t* bytes, std::size_t word) {
  for (std::size_t part = 0; part < 8; ++part, ones >>= 8, twos >>= 8)
    write_eight(spread_bits(ones) | spread_bits(twos) << 1, bytes, word, part);
}

/// The nodes whose byte is not 0, as a set.
struct FlaggedNodes {
  const std::uint8_t* flags;

  ELLA_INLINE Word word(std::size_t index) const { return nonzero_bytes(flags, index); }
  ELLA_INLINE bool contains(Node i) const { return load(&flags[i]) != 0; }
};

}  // namespace ella::detail
