// The pass at the heart of the tuned set kernels: greedy in priority order, in which a chosen node covers its
// neighbours. Only the rows of chosen nodes are read.
#pragma once

#include "ella/algorithms/schedules/ordered.hpp"

namespace ella::detail {

/// One bit a node, set once a neighbour is chosen. Each worker writes a plane of its own, which stays in its cache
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

  /// Covers the nodes of a row that are below `limit`, and perhaps others.
  ELLA_INLINE void cover(Neighbours row, Node limit, const Turn& turn) const {
    Word* own = plane_of(turn.worker);
    if (is_shared) {
      turn.lanes.each(row, [&](Node j) {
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

  Covered cleared() const {
    planes_.clear();
    return {planes_.data(), stride_, plane_count_, is_shared_};
  }

 private:
  static constexpr int most_planes = 32;
  bool is_shared_;
  int plane_count_;
  std::size_t stride_;
  Array<Word> planes_;
};

/// A candidate is chosen if it is not covered once its higher candidates are settled. Nothing records the choice:
/// after the pass, the chosen are the candidates that are not covered. The result is the sequential greedy one, so
/// a second visit sets the same bits.
struct CoverPass {
  Adjacency graph;
  const Word* candidates;
  Covered covered;
  /// Higher neighbours need no cover where they all have it already.
  bool covers_higher;

  ELLA_INLINE Word word(std::size_t index) const { return candidates[index] & ~covered.word(index); }

  ELLA_INLINE bool visit(Node i, const Turn& turn) const {
    const Word* own = covered.plane_of(turn.worker);
    if (turn.lanes.once([&] { return load(&own[i / 64]) & bit_of(i); }) != 0) return true;
    const Neighbours row = graph.neighbours(i);
    if (!turn.is_leading && turn.may_be_blocked(graph, row, i)) {
      const auto is_open = [&](Node j) { return (word(j / 64) & bit_of(j)) != 0; };
      if (turn.lanes.any(turn.undecided(row.above(i)), is_open)) return false;
    }
    covered.cover(row, covers_higher ? no_node : i, turn);
    return true;
  }
};

}  // namespace ella::detail
