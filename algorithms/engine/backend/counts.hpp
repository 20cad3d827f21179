// A launch adds up one number for its kernel. Where a kernel has more to say, a struct packs its fields into that
// number as the kernel returns, and unpacks them from the sum. Nothing else sees the packed form.
#pragma once

#include "ella/algorithms/engine/backend/portable.hpp"

namespace ella::detail {

/// Side by side, in fields of equal width. No field's sum may outgrow it.
template <class... Fields>
ELLA_INLINE Count pack_counts(Fields... fields) {
  constexpr int width = 64 / sizeof...(Fields);
  Count packed = 0;
  int shift = -width;
  ((packed += Count{fields} << (shift += width)), ...);
  return packed;
}

template <int Fields>
ELLA_INLINE Count packed_field(Count packed, int place) {
  constexpr int width = 64 / Fields;
  return packed >> place * width & ((Count{1} << width) - 1);
}

/// What a sweep, a round or a repair has done.
struct Moves {
  Count count = 0;
  /// It gave up before its end, at the deadline or its work limit.
  bool is_cut_short = false;

  ELLA_INLINE static Moves cut_short(Count count = 0) { return {count, true}; }
  /// It came to its end, and found nothing to do.
  ELLA_INLINE bool is_quiet() const { return count == 0 && !is_cut_short; }

  ELLA_INLINE Count packed() const { return pack_counts(count, is_cut_short); }
  ELLA_INLINE static Moves unpack(Count sum) { return {packed_field<2>(sum, 0), packed_field<2>(sum, 1) != 0}; }
};

}  // namespace ella::detail
