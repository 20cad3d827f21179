// What Kokkos 3.4 lacks: atomics with a stated order, bit counting, and a clock that kernels can read.
#pragma once

#include <Kokkos_Core.hpp>
#include <chrono>
#include <cstdint>
#include <type_traits>

#include "ella/algorithms/engine/backend/yields.hpp"
#include "ella/algorithms/engine/model/kernel_graph.hpp"
#include "ella/inputs/base/prefetch.hpp"

#if defined(KOKKOS_ENABLE_CUDA) || defined(KOKKOS_ENABLE_HIP)
#define ELLA_GPU_BACKEND
#endif

// For a large search that a GPU's code should hold only once.
#if defined(__CUDACC__)
#define ELLA_OUT_OF_LINE __host__ __device__ __noinline__
#elif defined(__HIP__)
#define ELLA_OUT_OF_LINE __attribute__((host, device, noinline))
#else
#define ELLA_OUT_OF_LINE
#endif

namespace ella::detail {

inline constexpr bool is_host_backend =
    std::is_same_v<Kokkos::DefaultExecutionSpace, Kokkos::DefaultHostExecutionSpace>;

/// What kernels add up.
using Count = std::uint64_t;

template <class T>
struct Exactly {
  using Type = T;
};

#ifdef __CUDA_ARCH__

// In PTX's memory model a volatile access is a relaxed one.
template <class T>
ELLA_INLINE T load(const T* at) {
  return *static_cast<const volatile T*>(at);
}
template <class T>
ELLA_INLINE void store(T* at, typename Exactly<T>::Type value) {
  *static_cast<volatile T*>(at) = value;
}

// Kokkos 3.4 makes a loop of compare-and-swap for an unsigned long. CUDA has one instruction for the type of that size.
template <class T>
using NativeWord = std::conditional_t<sizeof(T) == 8, unsigned long long, unsigned>;
template <class T>
ELLA_INLINE NativeWord<T>* as_native(T* at) {
  static_assert(sizeof(T) == sizeof(NativeWord<T>));
  return reinterpret_cast<NativeWord<T>*>(at);
}
template <class T>
ELLA_INLINE T fetch_add(T* at, typename Exactly<T>::Type value) {
  return atomicAdd(as_native(at), NativeWord<T>{value});
}
template <class T>
ELLA_INLINE T fetch_or(T* at, typename Exactly<T>::Type value) {
  return atomicOr(as_native(at), NativeWord<T>{value});
}
template <class T>
ELLA_INLINE T fetch_and(T* at, typename Exactly<T>::Type value) {
  return atomicAnd(as_native(at), NativeWord<T>{value});
}
ELLA_INLINE bool compare_exchange(std::uint32_t* at, std::uint32_t expected, std::uint32_t value) {
  return atomicCAS(at, expected, value) == expected;
}
template <class T>
ELLA_INLINE void store_release(T* at, typename Exactly<T>::Type value) {
  __threadfence();
  store(at, value);
}
template <class T>
ELLA_INLINE T load_acquire(const T* at) {
  const T value = load(at);
  __threadfence();
  return value;
}
/// A GPU exchanges whole 32-bit words, so a narrower value is swapped inside the word that holds it.
template <class T>
ELLA_INLINE T exchange(T* at, typename Exactly<T>::Type value) {
  if constexpr (sizeof(T) >= 4) {
    return atomicExch(as_native(at), NativeWord<T>{value});
  } else {
    const auto address = reinterpret_cast<std::uintptr_t>(at);
    auto* word = reinterpret_cast<unsigned*>(address & ~std::uintptr_t{3});
    const unsigned shift = address % 4 * 8;
    const unsigned mask = ((1U << 8 * sizeof(T)) - 1) << shift;
    for (;;) {
      const unsigned old = load(word);
      if (atomicCAS(word, old, (old & ~mask) | unsigned{value} << shift) == old) return static_cast<T>(old >> shift);
    }
  }
}
ELLA_INLINE std::uint32_t fetch_max(std::uint32_t* at, std::uint32_t value) { return atomicMax(at, value); }
ELLA_INLINE void acquire_fence() { __threadfence(); }
ELLA_INLINE void release_fence() { __threadfence(); }
ELLA_INLINE void acquire_release_fence() { __threadfence(); }
ELLA_INLINE void sync_warp() { __syncwarp(); }
ELLA_INLINE int count_bits(Word word) { return __popcll(word); }
ELLA_INLINE int lowest_bit(Word word) { return __ffsll(static_cast<long long>(word)) - 1; }
ELLA_INLINE int highest_bit(Word word) { return 63 - __clzll(static_cast<long long>(word)); }
ELLA_INLINE std::uint64_t now_nanoseconds() {
  std::uint64_t time;
  asm volatile("mov.u64 %0, %%globaltimer;" : "=l"(time));
  return time;
}

#else

// The compiler's own atomics serve an AMD GPU as they do a host.
template <class T>
ELLA_INLINE T load(const T* at) {
  before_shared_access();
  return __atomic_load_n(at, __ATOMIC_RELAXED);
}
template <class T>
ELLA_INLINE void store(T* at, typename Exactly<T>::Type value) {
  before_shared_access();
  __atomic_store_n(at, value, __ATOMIC_RELAXED);
}
template <class T>
ELLA_INLINE T fetch_add(T* at, typename Exactly<T>::Type value) {
  before_shared_access();
  return __atomic_fetch_add(at, value, __ATOMIC_RELAXED);
}
template <class T>
ELLA_INLINE T fetch_or(T* at, typename Exactly<T>::Type value) {
  before_shared_access();
  return __atomic_fetch_or(at, value, __ATOMIC_RELAXED);
}
template <class T>
ELLA_INLINE T fetch_and(T* at, typename Exactly<T>::Type value) {
  before_shared_access();
  return __atomic_fetch_and(at, value, __ATOMIC_RELAXED);
}
template <class T>
ELLA_INLINE T exchange(T* at, typename Exactly<T>::Type value) {
  before_shared_access();
#ifdef __HIP_DEVICE_COMPILE__
  // ROCm 5 can compare and swap a narrow value, but not just swap it.
  if constexpr (sizeof(T) < 4) {
    T old = load(at);
    while (!__atomic_compare_exchange_n(at, &old, value, true, __ATOMIC_RELAXED, __ATOMIC_RELAXED)) {
    }
    return old;
  }
#endif
  return __atomic_exchange_n(at, value, __ATOMIC_RELAXED);
}
/// False, with nothing written, unless the value there was `expected`.
ELLA_INLINE bool compare_exchange(std::uint32_t* at, std::uint32_t expected, std::uint32_t value) {
  before_shared_access();
  return __atomic_compare_exchange_n(at, &expected, value, false, __ATOMIC_RELAXED, __ATOMIC_RELAXED);
}
/// A releasing store, which on ARM costs far less than a fence.
template <class T>
ELLA_INLINE void store_release(T* at, typename Exactly<T>::Type value) {
  before_shared_access();
  __atomic_store_n(at, value, __ATOMIC_RELEASE);
}
template <class T>
ELLA_INLINE T load_acquire(const T* at) {
  before_shared_access();
  return __atomic_load_n(at, __ATOMIC_ACQUIRE);
}
ELLA_INLINE std::uint32_t fetch_max(std::uint32_t* at, std::uint32_t value) {
  std::uint32_t old = load(at);
  while (old < value && !__atomic_compare_exchange_n(at, &old, value, true, __ATOMIC_RELAXED, __ATOMIC_RELAXED)) {
    before_shared_access();
  }
  return old;
}
ELLA_INLINE void acquire_fence() { __atomic_thread_fence(__ATOMIC_ACQUIRE); }
ELLA_INLINE void release_fence() { __atomic_thread_fence(__ATOMIC_RELEASE); }
ELLA_INLINE void acquire_release_fence() { __atomic_thread_fence(__ATOMIC_ACQ_REL); }
ELLA_INLINE int count_bits(Word word) { return __builtin_popcountll(word); }
ELLA_INLINE int lowest_bit(Word word) { return __builtin_ctzll(word); }
ELLA_INLINE int highest_bit(Word word) { return 63 - __builtin_clzll(word); }

#ifdef __HIP_DEVICE_COMPILE__
/// The lanes of a wavefront run in step, so only the compiler and the memory need telling.
ELLA_INLINE void sync_warp() {
  __builtin_amdgcn_fence(__ATOMIC_RELEASE, "wavefront");
  __builtin_amdgcn_wave_barrier();
  __builtin_amdgcn_fence(__ATOMIC_ACQUIRE, "wavefront");
}
/// This counter runs at 100 MHz, whatever the GPU's clock does.
ELLA_INLINE std::uint64_t now_nanoseconds() { return 10 * __builtin_amdgcn_s_memrealtime(); }
#else
/// On a host, the lanes of a warp are one thread.
ELLA_INLINE void sync_warp() {}
ELLA_INLINE std::uint64_t now_nanoseconds() {
  return static_cast<std::uint64_t>(
      std::chrono::nanoseconds(std::chrono::steady_clock::now().time_since_epoch()).count());
}
#endif

#endif

/// Returns the old value. Without races it spares the locked instruction.
template <class T>
ELLA_INLINE T add_to(T* at, typename Exactly<T>::Type change, bool has_races) {
  return has_races ? fetch_add(at, change) : (*at += change) - change;
}

/// The bits of a word that a mask selects, side by side.
ELLA_INLINE Word extract_bits(Word word, Word mask) {
#if defined(__BMI2__) && defined(__x86_64__) && !defined(ELLA_GPU_BACKEND)
  return __builtin_ia32_pext_di(word, mask);
#else
  Word bits = 0;
  for (Word left = word & mask; left != 0; left &= left - 1) bits |= Word{1} << count_bits(mask & ~left & (left - 1));
  return bits;
#endif
}

/// The least `term(k)` for k below 8, in vector instructions.
template <class Term>
ELLA_INLINE Node least_of_eight(const Term& term) {
  Node least = no_node;
#if !defined(__CUDACC__) && !defined(__clang__)  // Clang warns wherever it declines, as under a sanitizer.
#pragma omp simd reduction(min : least)
#endif
  for (std::size_t k = 0; k < 8; ++k) least = smaller(least, term(k));
  return least;
}

}  // namespace ella::detail
