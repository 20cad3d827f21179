// Runs the kernels' own code in Relacy's model of C++ memory, where a load may be as stale as the standard allows. On
// x86 a missing fence shows in no other test.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>

namespace weak_memory {

inline constexpr int threads = 3;

/// One small launch. Only its atomic accesses are modelled.
class Scenario {
 public:
  virtual ~Scenario() = default;
  virtual void run(int thread) = 0;
  /// After all threads have ended.
  virtual bool is_right() = 0;
};

/// Whether it ends, and is right, under so many seeded schedules.
bool always_holds(const std::function<std::unique_ptr<Scenario>()>& make, int schedules);

/// `order` is one of __ATOMIC_RELAXED and its like. Outside `Scenario::run` these are plain accesses.
std::uint64_t load_bytes(const void* at, std::size_t size, int order);
void store_bytes(void* at, std::size_t size, std::uint64_t value, int order);
/// Relaxed, as all of the kernels' are.
bool replace_bytes(void* at, std::size_t size, std::uint64_t& expected, std::uint64_t value);
void fence(int order);

template <class T, class Value>
bool replace(T* at, T* expected, Value value) {
  std::uint64_t found = *expected;
  const bool is_replaced = replace_bytes(at, sizeof(T), found, static_cast<T>(value));
  *expected = static_cast<T>(found);
  return is_replaced;
}

/// Returns the old value.
template <class T, class Change>
T update(T* at, const Change& change) {
  T old{};
  while (!replace(at, &old, change(old))) {
  }
  return old;
}

}  // namespace weak_memory
