// The loop that fetches ahead. Where items lie far apart, a visit waits for a chain of cache misses: an offset, then a
// row, then the neighbours' entries. Each link is a stage, which runs some items ahead of the next. A GPU hides these
// waits by itself, so there the stages do nothing.
#pragma once

#include "ella/inputs/base/types.hpp"

namespace ella::detail {

ELLA_INLINE void prefetch([[maybe_unused]] const void* at) {
#ifndef ELLA_DEVICE_CODE
  __builtin_prefetch(at);
  asm volatile("");  // Without it GCC deletes a function or loop that only prefetches.
#endif
}

template <std::size_t Distance, class Fetch>
struct FetchStage {
  Fetch fetch;

  ELLA_EITHER_SIDE
  ELLA_INLINE void begin(std::size_t first, std::size_t end) const {
    for (std::size_t k = first; k < smaller(end, first + Distance); ++k) fetch(k);
  }
  ELLA_EITHER_SIDE
  ELLA_INLINE void step(std::size_t k, std::size_t end) const {
    if (k + Distance < end) fetch(k + Distance);
  }
};

/// A stage that calls `fetch(k)` so many items before item k is visited.
template <std::size_t Distance, class Fetch>
ELLA_INLINE FetchStage<Distance, Fetch> ahead(const Fetch& fetch) {
  return {fetch};
}

/// One step of the stages, for a loop that is at item k and whose end may move.
template <class... Stages>
ELLA_INLINE void fetch_ahead(std::size_t k, std::size_t end, const Stages&... stages) {
  if (!is_device_code) (stages.step(k, end), ...);
}

/// `visit(k)` for each k from `begin` up to `end`. The farthest stage comes first.
ELLA_EITHER_SIDE
template <class Visit, class... Stages>
ELLA_INLINE void for_each_fetched(std::size_t begin, std::size_t end, const Visit& visit, const Stages&... stages) {
  if (!is_device_code) (stages.begin(begin, end), ...);
  for (std::size_t k = begin; k < end; ++k) {
    fetch_ahead(k, end, stages...);
    visit(k);
  }
}

}  // namespace ella::detail
