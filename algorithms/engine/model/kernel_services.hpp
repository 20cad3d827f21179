// Services as the tuned kernels read them.
#pragma once

#include "ella/inputs/states/services.hpp"

namespace ella::detail {

/// With up to eight services, each set is also kept as one byte. Those of a large graph then fit in cache.
struct KernelServices {
  static constexpr std::size_t most_in_a_byte = 8;

  ServiceSets sets;
  std::size_t words = 1;
  const std::uint8_t* byte_offers = nullptr;
  const std::uint8_t* byte_demands = nullptr;

  KernelServices() = default;
  ELLA_INLINE KernelServices(const ServiceSets& given) : sets(given), words(given.words) {}

  ELLA_INLINE bool is_plain() const { return sets.offers == nullptr; }
  ELLA_INLINE bool has_bytes() const { return byte_offers != nullptr; }
  ELLA_INLINE Word offered(Node node, std::size_t word) const {
    return is_plain() ? 1 : has_bytes() ? byte_offers[node] : sets.offers[node * words + word];
  }
  ELLA_INLINE Word demanded(Node node, std::size_t word) const {
    return is_plain() ? 1 : has_bytes() ? byte_demands[node] : sets.demands[node * words + word];
  }

  /// These three are for other demands than the given ones. They are bytes if those are, and the plain problem has
  /// none.
  std::size_t words_for_demands(Node nodes) const {
    return is_plain() ? 0 : has_bytes() ? 8 * words_for(nodes) : words * nodes;
  }
  ELLA_INLINE void write_demands(void* demands, Node node, std::size_t word, Word value) const {
    if (has_bytes()) {
      static_cast<std::uint8_t*>(demands)[node] = static_cast<std::uint8_t>(value);
    } else if (!is_plain()) {
      static_cast<Word*>(demands)[node * words + word] = value;
    }
  }
  ELLA_INLINE KernelServices demanding(const void* demands) const {
    KernelServices other = *this;
    if (has_bytes()) {
      other.byte_demands = static_cast<const std::uint8_t*>(demands);
    } else {
      other.sets.demands = static_cast<const Word*>(demands);
    }
    return other;
  }
};

}  // namespace ella::detail
