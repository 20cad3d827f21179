#pragma once

#include <algorithm>
#include <cstdlib>
#include <new>

#include "ella/inputs/base/memory.hpp"

namespace ella::detail {

/// A host array with an entry for each node of a graph that gains nodes. Unlike a vector it lies in huge pages.
template <class T>
class GrowingArray {
 public:
  explicit GrowingArray(std::size_t size = 0) { grow_to(size); }

  /// New entries are 0.
  void grow_to(std::size_t size) {
    if (size > entries_.size()) {
      const Buffer<T> more(size_ == 0 ? size : size + size / 4);
      std::copy_n(entries_.data(), size_, more.data());
      entries_ = more;
    }
    std::fill(data() + size_, data() + size, T{});
    size_ = size;
  }

  T* data() const { return entries_.data(); }
  T& operator[](std::size_t k) const { return entries_[k]; }
  std::size_t size() const { return size_; }

 private:
  Buffer<T> entries_;
  std::size_t size_ = 0;
};

/// An array that stays all 0. The system gives such pages no memory of their own.
template <class T>
class Zeros {
 public:
  void grow_to(std::size_t size) {
    if (size <= size_) return;
    entries_.reset(static_cast<T*>(std::calloc(2 * size, sizeof(T))), std::free);
    if (!entries_) throw std::bad_alloc();
    size_ = 2 * size;
  }
  const T* data() const { return entries_.get(); }

 private:
  std::shared_ptr<T> entries_;
  std::size_t size_ = 0;
};

}  // namespace ella::detail
