// A set of nodes that only grows, and that many threads write at once, with no locked instruction.
#pragma once

#include "ella/algorithms/engine/containers/node_bits.hpp"

namespace ella::detail {

/// On a CPU each worker writes a plane of bits of its own, which stays in its cache, and the set is their union. Shared
/// bytes, or bits, take over twice the work even on two cores. In the wide shape there is one byte for each node.
/// Nothing is ever taken out, so an old read only errs towards waiting.
struct Covered {
  Word* planes;
  /// 0 if there is just one.
  std::size_t stride;
  /// 0 if the memory at `planes` holds bytes.
  int plane_count;
  /// With many planes: each word's union as it was last worked out, so that a look at one node need not read them all.
  Word* last_unions = nullptr;

  ELLA_INLINE bool has_bytes() const { return is_device_code || plane_count == 0; }
  ELLA_INLINE std::uint8_t* bytes() const { return reinterpret_cast<std::uint8_t*>(planes); }
  ELLA_INLINE Word* plane_of(int worker) const { return planes + worker * stride; }

  ELLA_INLINE Word word(std::size_t index) const {
    if (has_bytes()) return flags_as_bits(bytes(), index);
    Word bits = 0;
    for (int plane = 0; plane < plane_count; ++plane) bits |= load(&planes[plane * stride + index]);
    if (last_unions != nullptr) store(&last_unions[index], bits);
    return bits;
  }
  ELLA_INLINE bool contains(Node i) const {
    return has_bytes() ? load(&bytes()[i]) != 0 : (word(i / 64) & bit_of(i)) != 0;
  }
  /// True if this worker has covered i, and perhaps if another has.
  ELLA_INLINE bool is_covered_by(int worker, Node i) const {
    return has_bytes() ? load(&bytes()[i]) != 0 : (load(&plane_of(worker)[i / 64]) & bit_of(i)) != 0;
  }
  /// As `contains`, at a cost that does not grow with the workers. It may miss what others have covered lately.
  ELLA_INLINE bool is_known_to(int worker, Node i) const {
    if (last_unions == nullptr) return contains(i);
    return ((load(&last_unions[i / 64]) | load(&plane_of(worker)[i / 64])) & bit_of(i)) != 0;
  }

  ELLA_INLINE void clear_bytes(std::size_t index) const {
    if (has_bytes()) unpack_bits(0, bytes(), index);
  }

  ELLA_INLINE void cover(Node i, Lanes lanes) const {
    if (has_bytes()) return store(&bytes()[i], 1);
    Word* own = plane_of(lanes.worker());
    store(&own[i / 64], load(&own[i / 64]) | bit_of(i));
  }

  /// Covers the nodes of a row that are below `limit`, and perhaps others.
  ELLA_INLINE void cover(Neighbours row, Node limit, Lanes lanes) const {
    if (!has_bytes()) {
      Word* own = plane_of(lanes.worker());
      return each_at_least_below(row, limit, [own](Node j) { store(&own[j / 64], load(&own[j / 64]) | bit_of(j)); });
    }
    const auto mark = [flags = bytes()](Node j) { store(&flags[j], 1); };
    lanes.is_team() ? each_at_least_once(limit == no_node ? row : row.below(limit), true, mark)
                    : each_at_least_below(row, limit, mark);
  }
};

/// Planes of words, each first touched, and always cleared, by its own worker.
class Planes {
 public:
  Planes(const char* label, std::size_t words, int count)
      : stride_((divide_up(words, words_per_gap) | 1) * words_per_gap),
        count_(count),
        words_(Array<Word>::untouched(label, stride_ * static_cast<std::size_t>(count))) {
    clear();
  }

  Word* data() const { return words_.data(); }
  std::size_t stride() const { return stride_; }
  int count() const { return count_; }

  void clear() const {
    if (count_ == 1 || words_.size() < fewest_shared_words) return words_.clear();
    run_region("ella::planes::clear", count_,
               [&](int worker) { memset(data() + worker * stride_, 0, stride_ * sizeof(Word)); });
  }

 private:
  /// No two planes share a pair of cache lines. An odd number of pairs keeps them from meeting in one set of the cache.
  static constexpr std::size_t words_per_gap = 16;
  static constexpr std::size_t fewest_shared_words = 16384;

  std::size_t stride_;
  int count_;
  Array<Word> words_;
};

class CoveredStorage {
 public:
  CoveredStorage(const Launcher& launcher, int workers)
      : has_bytes_(launcher.shape().wide),
        planes_("ella::cover::planes", launcher.words() * (has_bytes_ ? 8 : 1), has_bytes_ ? 1 : workers),
        last_unions_("ella::cover::unions", planes_.count() > most_planes_read_singly ? launcher.words() : 0) {}

  Covered covered() const {
    return {planes_.data(), planes_.count() > 1 ? planes_.stride() : 0, has_bytes_ ? 0 : planes_.count(),
            last_unions_.size() > 0 ? last_unions_.data() : nullptr};
  }
  Covered cleared() const {
    planes_.clear();
    last_unions_.clear();
    return covered();
  }
  /// For a caller that spares the wide shape a launch, by calling `clear_bytes` in one of its own.
  Covered cleared_but_for_bytes() const { return has_bytes_ ? covered() : cleared(); }

 private:
  static constexpr int most_planes_read_singly = 4;

  bool has_bytes_;
  Planes planes_;
  Array<Word> last_unions_;
};

}  // namespace ella::detail
