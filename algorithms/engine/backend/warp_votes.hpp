// How the lanes of a warp pool what they have found. On a host one thread plays them all, one after another.
#pragma once

#include "ella/algorithms/engine/backend/portable.hpp"

namespace ella::detail {

#if defined(KOKKOS_ENABLE_HIP)
inline constexpr Node warp_lanes = Kokkos::Impl::HIPTraits::WarpSize;
#elif defined(ELLA_WARP_LANES)
inline constexpr Node warp_lanes = ELLA_WARP_LANES;
#else
inline constexpr Node warp_lanes = 32;
#endif
/// A bit for each lane.
using LaneMask = std::conditional_t<warp_lanes == 64, std::uint64_t, std::uint32_t>;

ELLA_INLINE LaneMask lane_bit(Node lane) { return LaneMask{1} << lane; }
ELLA_INLINE LaneMask first_lanes(Node count) { return count >= warp_lanes ? ~LaneMask{0} : lane_bit(count) - 1; }

#ifdef ELLA_DEVICE_CODE

// Kokkos has no vote, and its reduction over lanes takes five rounds of shuffles where a vote is one instruction.

#ifdef __CUDA_ARCH__
ELLA_INLINE Node count_lanes(LaneMask lanes) { return static_cast<Node>(__popc(lanes)); }
ELLA_INLINE LaneMask ballot(bool vote) { return __ballot_sync(~0U, vote); }
template <class T>
ELLA_INLINE T shuffle(T value, int lane) {
  return __shfl_sync(~0U, value, lane);
}
template <class T>
ELLA_INLINE T shuffle_across(T value, int distance) {
  return __shfl_xor_sync(~0U, value, distance);
}
#else
ELLA_INLINE Node count_lanes(LaneMask lanes) { return static_cast<Node>(count_bits(lanes)); }
ELLA_INLINE LaneMask ballot(bool vote) { return static_cast<LaneMask>(__ballot(vote)); }
template <class T>
ELLA_INLINE T shuffle(T value, int lane) {
  return __shfl(value, lane);
}
template <class T>
ELLA_INLINE T shuffle_across(T value, int distance) {
  return __shfl_xor(value, distance);
}
#endif

template <class Visit>
ELLA_INLINE void on_lanes(LaneMask lanes, const Visit& visit) {
  if ((lanes & lane_bit(threadIdx.x)) != 0) visit(Node{threadIdx.x});
}

/// Runs `test(lane)` on these lanes, and tells all of them which passed.
template <class Test>
ELLA_INLINE LaneMask lanes_that(LaneMask lanes, const Test& test) {
  return ballot((lanes & lane_bit(threadIdx.x)) != 0 && test(Node{threadIdx.x}));
}

/// A variable of which each lane has its own.
template <class T>
class PerLane {
 public:
  ELLA_INLINE PerLane(T value = {}) : own_(value) {}
  /// For that lane alone.
  ELLA_INLINE T& operator[](Node /*lane*/) { return own_; }

  /// The rest are for all lanes together.
  ELLA_INLINE T of(Node lane) const { return shuffle(own_, static_cast<int>(lane)); }
  ELLA_INLINE void set(Node lane, T value) { own_ = lane == threadIdx.x ? value : own_; }
  template <class Combine>
  ELLA_INLINE T reduce(const Combine& combine) const {
    T all = own_;
    for (int distance = warp_lanes / 2; distance > 0; distance /= 2) all = combine(all, shuffle_across(all, distance));
    return all;
  }

 private:
  T own_;
};

#else

ELLA_INLINE Node count_lanes(LaneMask lanes) { return static_cast<Node>(count_bits(lanes)); }

template <class Visit>
ELLA_INLINE void on_lanes(LaneMask lanes, const Visit& visit) {
  for (; lanes != 0; lanes &= lanes - 1) visit(static_cast<Node>(lowest_bit(lanes)));
}

template <class Test>
ELLA_INLINE LaneMask lanes_that(LaneMask lanes, const Test& test) {
  LaneMask passed = 0;
  on_lanes(lanes, [&](Node lane) { passed |= test(lane) ? lane_bit(lane) : 0; });
  return passed;
}

template <class T>
class PerLane {
 public:
  ELLA_INLINE PerLane(T value = {}) {
    for (T& each : values_) each = value;
  }
  ELLA_INLINE T& operator[](Node lane) { return values_[lane]; }

  ELLA_INLINE T of(Node lane) const { return values_[lane]; }
  ELLA_INLINE void set(Node lane, T value) { values_[lane] = value; }
  template <class Combine>
  ELLA_INLINE T reduce(const Combine& combine) const {
    T all = values_[0];
    for (Node lane = 1; lane < warp_lanes; ++lane) all = combine(all, values_[lane]);
    return all;
  }

 private:
  T values_[warp_lanes];  // NOLINT(modernize-avoid-c-arrays)
};

#endif

ELLA_INLINE Count sum_of_lanes(PerLane<Count> terms) {
  if (lanes_that(~LaneMask{0}, [&](Node lane) { return terms[lane] != 0; }) == 0) return 0;
  return terms.reduce([](Count a, Count b) { return a + b; });
}

}  // namespace ella::detail
