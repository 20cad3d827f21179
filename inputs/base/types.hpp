// The number types that every part of ella shares, and the limits that follow from them.
#pragma once

#include <cstddef>
#include <cstdint>

// KOKKOS_INLINE_FUNCTION, for headers that the sources without Kokkos include too.
#if defined(__CUDACC__)
#define ELLA_INLINE __host__ __device__ inline
#elif defined(__HIP__)
#define ELLA_INLINE __attribute__((host, device)) inline
#else
#define ELLA_INLINE inline
#endif

// A GPU's compiler reads each source twice, once for the host and once for the device.
#if defined(__CUDA_ARCH__) || defined(__HIP_DEVICE_COMPILE__)
#define ELLA_DEVICE_CODE
#endif

// Before an ELLA_INLINE template that host code may also call with a lambda of its own.
#if defined(__NVCC__)
#define ELLA_EITHER_SIDE _Pragma("nv_exec_check_disable")
#else
#define ELLA_EITHER_SIDE
#endif

namespace ella {

/// A node, from 0. Its id in the paper is one more, and a higher id has priority.
using Node = std::uint32_t;
/// A position in the adjacency array.
using Offset = std::uint64_t;
/// A node's part of a solution: 1 or 0 for a set, a colour from 1, any number, or a node.
using Value = std::uint32_t;
/// 64 members of a set of nodes or services.
using Word = std::uint64_t;

inline constexpr Node no_node = ~Node{0};
/// Leaves room for a node and two state bits in 32 bits, and for the colour 2n.
inline constexpr Node max_nodes = 1'000'000'000;
inline constexpr Offset max_edges = Offset{1} << 40;

/// A scrambled node. `noise` picks its auxiliary variables.
struct Fault {
  Node node;
  Value value;
  std::uint32_t noise;
};

/// One node's neighbours, in ascending order.
struct Neighbours {
  const Node* first;
  const Node* last;

  ELLA_INLINE const Node* begin() const { return first; }
  ELLA_INLINE const Node* end() const { return last; }
  ELLA_INLINE Node size() const { return static_cast<Node>(last - first); }
  ELLA_INLINE Node operator[](Node k) const { return first[k]; }

  /// The first neighbour that is not below `node`. The steps depend on the size alone, so few branches are missed.
  ELLA_INLINE const Node* lower_bound(Node node) const {
    const Node* base = first;
    Node count = size();
    if (count == 0) return base;
    while (count > 1) {
      const Node half = count / 2;
      base += base[half - 1] < node ? half : 0;
      count -= half;
    }
    return base + (*base < node ? 1 : 0);
  }
  ELLA_INLINE Neighbours below(Node node) const { return {first, lower_bound(node)}; }
  ELLA_INLINE Neighbours above(Node node) const { return {lower_bound(node + 1), last}; }
  ELLA_INLINE bool contains(Node node) const {
    const Node* at = lower_bound(node);
    return at != last && *at == node;
  }
};

/// A simple undirected graph in compressed rows. It owns nothing.
struct Adjacency {
  Node nodes = 0;
  const Offset* offsets = nullptr;
  const Node* targets = nullptr;

  ELLA_INLINE Neighbours neighbours(Node i) const { return {targets + offsets[i], targets + offsets[i + 1]}; }
  ELLA_INLINE Node degree(Node i) const { return static_cast<Node>(offsets[i + 1] - offsets[i]); }
};

namespace detail {

#ifdef ELLA_DEVICE_CODE
inline constexpr bool is_device_code = true;
#else
inline constexpr bool is_device_code = false;
#endif

template <class T>
ELLA_INLINE constexpr T smaller(T a, T b) {
  return b < a ? b : a;
}
template <class T>
ELLA_INLINE constexpr T larger(T a, T b) {
  return a < b ? b : a;
}
ELLA_INLINE constexpr std::size_t divide_up(std::size_t a, std::size_t b) { return (a + b - 1) / b; }
ELLA_INLINE constexpr std::size_t words_for(std::size_t bits) { return divide_up(bits, 64); }
ELLA_INLINE constexpr Word bit_of(std::size_t index) { return Word{1} << (index % 64); }

/// The upper 64 bits of a times b.
ELLA_INLINE std::uint64_t high_product(std::uint64_t a, std::uint64_t b) {
#ifdef __CUDA_ARCH__
  return __umul64hi(a, b);
#else
  return static_cast<std::uint64_t>(static_cast<__uint128_t>(a) * b >> 64);
#endif
}

/// A bijection that keeps 0, for breaking ties so that ids in a row form no chain.
ELLA_INLINE constexpr Node scattered(Node id) { return id * 0x9E3779B1U; }

/// A bijection that spreads every input bit over the output (the SplitMix64 finalizer).
ELLA_INLINE constexpr std::uint64_t mix(std::uint64_t x) {
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9ULL;
  x = (x ^ (x >> 27)) * 0x94d049bb133111ebULL;
  return x ^ (x >> 31);
}
ELLA_INLINE constexpr std::uint64_t mix(std::uint64_t a, std::uint64_t b) {
  return mix(mix(a + 0x9e3779b97f4a7c15ULL) + b);
}

}  // namespace detail
}  // namespace ella
