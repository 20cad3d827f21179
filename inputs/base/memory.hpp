// Large host arrays, and the check that they will fit.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>

namespace ella::detail {

/// Throws InputError if `what` needs more bytes than this process may use.
void require_memory(const std::string& what, double bytes);
/// What to say when an allocation has failed. It names the limit.
std::string out_of_memory();
/// `require_memory` for building a graph, and checks the limits on nodes and edges. Ranks share the memory.
void require_graph_fits(double nodes, double edges, std::uint64_t ranks = 1);

/// Asks for huge pages, since graph kernels miss the TLB on most reads without them.
void advise_huge_pages(void* address, std::size_t bytes);
std::shared_ptr<void> allocate_bytes(std::size_t bytes);
/// Gives the whole pages in this range back to the system. Their content is lost.
void discard_pages(void* address, std::size_t bytes);

/// An uninitialised host array. Copies share it.
template <class T>
class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(std::size_t size) : bytes_(allocate_bytes(size * sizeof(T))), size_(size) {}

  T* data() const { return static_cast<T*>(bytes_.get()); }
  T* begin() const { return data(); }
  T* end() const { return data() + size_; }
  T& operator[](std::size_t k) const { return data()[k]; }
  std::size_t size() const { return size_; }
  void shorten(std::size_t size) { size_ = size; }
  /// Frees the memory of entries that will not be read again, unless a copy shares them.
  void discard_front(std::size_t count) const {
    if (bytes_.use_count() == 1) discard_pages(data(), count * sizeof(T));
  }

 private:
  std::shared_ptr<void> bytes_;
  std::size_t size_ = 0;
};

}  // namespace ella::detail
