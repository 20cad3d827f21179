// The work list that threads share: one launch appends to it, and the next reads it.
#pragma once

#include "ella/algorithms/engine/backend/array.hpp"

namespace ella::detail {

/// Entries of `width` words each, to which many threads append.
struct AppendList {
  std::uint32_t* words;
  Node* size;
  std::size_t width = 1;

  /// For single words. An `Appender` is faster for many.
  ELLA_INLINE void push(std::uint32_t word) const { words[fetch_add(size, 1)] = word; }
};

/// One thread's appending. On a CPU it takes room for many entries at a time, or threads would take turns at the size.
class Appender {
 public:
  ELLA_INLINE explicit Appender(const AppendList& list) : list_(list) {}
  Appender(const Appender&) = delete;
  Appender& operator=(const Appender&) = delete;
  ELLA_INLINE ~Appender() { flush(); }

  /// Words beyond the list's width are dropped.
  ELLA_INLINE void push(std::uint32_t first, std::uint32_t second = 0, std::uint32_t third = 0) {
    held_[used_] = first, held_[used_ + 1] = second, held_[used_ + 2] = third;
    if ((used_ += list_.width) >= room) flush();
  }
  /// For a list of single words, without a branch.
  ELLA_INLINE void push_if(bool is_wanted, std::uint32_t word) {
    held_[used_] = word;
    if ((used_ += is_wanted ? 1 : 0) >= room) flush();
  }

 private:
  static constexpr std::size_t room = is_host_backend ? 192 : 1;

  ELLA_INLINE void flush() {
    if (used_ == 0) return;
    std::uint32_t* at = list_.words + fetch_add(list_.size, static_cast<Node>(used_ / list_.width)) * list_.width;
    for (std::size_t k = 0; k < used_; ++k) at[k] = held_[k];
    used_ = 0;
  }

  AppendList list_;
  std::uint32_t held_[room + 2];  // NOLINT(modernize-avoid-c-arrays)
  std::size_t used_ = 0;
};

class AppendListStorage {
 public:
  AppendListStorage(const char* label, std::size_t entries, std::size_t width = 1)
      : words_(label, entries * width), size_(label, 1), width_(width) {}

  AppendList list() const { return {words_.data(), size_.data(), width_}; }
  const std::uint32_t* data() const { return words_.data(); }
  Node size() const {
    Node size = 0;
    copy_to_host(&size, size_.data(), sizeof size);
    return size;
  }
  /// Unlike `shorten`, it does not wait for the device.
  void clear() const { size_.clear(); }
  void shorten(Node size) const { size_.upload(&size, 1); }

 private:
  Array<std::uint32_t> words_;
  Array<Node> size_;
  std::size_t width_;
};

}  // namespace ella::detail
