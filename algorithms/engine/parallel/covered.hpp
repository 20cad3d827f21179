// A set of nodes that only grows, and that many threads write at once.
#pragma once

#include "ella/algorithms/engine/parallel/launcher.hpp"

namespace ella::detail {

/// One bit a node. Each worker writes a plane of its own, which stays in its cache
/// and needs no locked instruction; a read unites the planes. Bits are never cleared, so an old read only errs
/// towards waiting.
struct Covered {
  Word* planes;
  std::size_t stride;
  int plane_count;
  /// Whether all threads write the one plane.
  bool is_shared;

  ELLA_INLINE Word word(std::size_t index) const {
    Word bits = 0;
    for (int plane = 0; plane < plane_count; ++plane) bits |= load(&planes[plane * stride + index]);
    return bits;
  }
  ELLA_INLINE Word* plane_of(int worker) const { return planes + (is_shared ? 0 : worker * stride); }

  ELLA_INLINE void cover(Node i, Lanes lanes) const {
    Word* own = plane_of(lanes.worker());
    is_shared ? NodeBits{own}.insert(i) : store(&own[i / 64], load(&own[i / 64]) | bit_of(i));
  }

  /// Covers the nodes of a row that are below `limit`, and perhaps others.
  ELLA_INLINE void cover(Neighbours row, Node limit, Lanes lanes) const {
    Word* own = plane_of(lanes.worker());
    if (is_shared) {
      lanes.each(row, [&](Node j) {
        if (j < limit) NodeBits{own}.insert(j);
      });
      return;
    }
    each_at_least_below(row, limit, [own](Node j) { store(&own[j / 64], load(&own[j / 64]) | bit_of(j)); });
  }
};

class CoveredStorage {
 public:
  CoveredStorage(const Launcher& launcher, int workers, std::size_t bits_per_node = 1)
      : is_shared_(launcher.shape().wide || workers > most_planes),
        plane_count_(is_shared_ ? 1 : workers),
        stride_(divide_up(launcher.words() * bits_per_node, 16) * 16),
        planes_("ella::cover::planes", stride_ * static_cast<std::size_t>(plane_count_)) {}

  Covered covered() const { return {planes_.data(), stride_, plane_count_, is_shared_}; }
  Covered cleared() const {
    planes_.clear();
    return covered();
  }

 private:
  static constexpr int most_planes = 32;
  bool is_shared_;
  int plane_count_;
  std::size_t stride_;
  Array<Word> planes_;
};

}  // namespace ella::detail
