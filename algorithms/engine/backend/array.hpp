#pragma once

#include <memory>
#include <vector>

#include "ella/algorithms/engine/backend/portable.hpp"

namespace ella::detail {

/// An uninitialised Kokkos::View in the default memory space, aligned to a cache line.
std::shared_ptr<void> allocate_on_device(const char* label, std::size_t bytes);
void copy_to_device(void* device, const void* host, std::size_t bytes);
void copy_to_host(void* host, const void* device, std::size_t bytes);
/// From the start of an allocation. On a GPU it is queued like a launch, and not waited for.
void zero_on_device(void* device, std::size_t bytes);

/// An array in device memory. Kernels capture `data()`, which only they may read through.
template <class T>
class Array {
 public:
  Array() = default;
  Array(const char* label, std::size_t size) : bytes_(allocate_on_device(label, size * sizeof(T))), size_(size) {
    clear();  // This touches the pages too, so that no run pays for that.
  }
  Array(const char* label, const T* host, std::size_t size) : Array(label, size) { upload(host, size); }

  /// For an owner that has each part touched by the thread that uses it.
  static Array untouched(const char* label, std::size_t size) {
    Array array;
    array.bytes_ = allocate_on_device(label, size * sizeof(T));
    array.size_ = size;
    return array;
  }

  /// The same memory, with entries of another type.
  template <class Other>
  Array<Other> as() const {
    Array<Other> array;
    array.bytes_ = bytes_;
    array.size_ = size_ * sizeof(T) / sizeof(Other);
    return array;
  }

  T* data() const { return static_cast<T*>(bytes_.get()); }
  std::size_t size() const { return size_; }
  void clear() const { zero_on_device(data(), size_ * sizeof(T)); }
  void upload(const T* host, std::size_t count) const { copy_to_device(data(), host, count * sizeof(T)); }
  std::vector<T> download(std::size_t count) const {
    std::vector<T> host(count);
    copy_to_host(host.data(), data(), count * sizeof(T));
    return host;
  }

 private:
  template <class Other>
  friend class Array;

  std::shared_ptr<void> bytes_;
  std::size_t size_ = 0;
};

}  // namespace ella::detail
