// Counter-based random numbers: a seed gives the same ones on every thread count and standard library.
#pragma once

#include <Random123/philox.h>

#include <array>
#include <cstdint>

#include "ella/inputs/base/types.hpp"

namespace ella::detail {

/// What numbers are drawn for. One seed gives each purpose an independent stream.
enum class Purpose : std::uint64_t {
  edges,
  shuffle,
  ids,
  start,
  faults,
  services,
  sample,
  visits,
  churn,
  partition,
  daemon
};

/// The stream of numbers for one item, such as a node or an edge.
class Random {
 public:
  Random(std::uint64_t seed, Purpose purpose, std::uint64_t item)
      : key_{{mix(seed, static_cast<std::uint64_t>(purpose))}}, counter_{{item, 0}} {}

  std::uint64_t next() {
    has_spare_ = !has_spare_;
    if (!has_spare_) return block_[1];
    block_ = r123::Philox2x64()(counter_, key_);
    ++counter_[1];
    return block_[0];
  }
  /// In [0, bound).
  std::uint64_t below(std::uint64_t bound) { return high_product(next(), bound); }
  /// In [0, 1).
  double real() { return static_cast<double>(next() >> 11) * 0x1p-53; }

 private:
  r123::Philox2x64::key_type key_;
  r123::Philox2x64::ctr_type counter_;
  r123::Philox2x64::ctr_type block_{};
  bool has_spare_ = false;
};

/// A seeded permutation of [0, size) that stores nothing: a Feistel network, repeated until the result is in range.
class Permutation {
 public:
  Permutation(std::uint64_t size, std::uint64_t seed, Purpose purpose) : size_(size) {
    int bits = 8;  // Narrower networks give visibly uneven permutations.
    while (bits < 63 && (std::uint64_t{1} << bits) < size) ++bits;
    low_bits_ = bits / 2;
    low_mask_ = (std::uint64_t{1} << low_bits_) - 1;
    high_mask_ = (std::uint64_t{1} << (bits - low_bits_)) - 1;
    Random random(seed, purpose, size);
    for (std::uint64_t& key : keys_) key = random.next();
  }

  std::uint64_t operator()(std::uint64_t index) const {
    do {
      std::uint64_t low = index & low_mask_;
      std::uint64_t high = index >> low_bits_;
      for (std::size_t round = 0; round < keys_.size(); round += 2) {
        high ^= mix(low ^ keys_[round]) & high_mask_;
        low ^= mix(high ^ keys_[round + 1]) & low_mask_;
      }
      index = high << low_bits_ | low;
    } while (index >= size_);
    return index;
  }

 private:
  std::uint64_t size_;
  int low_bits_;
  std::uint64_t low_mask_;
  std::uint64_t high_mask_;
  std::array<std::uint64_t, 6> keys_{};
};

}  // namespace ella::detail
