#include "ella/algorithms/engine/backend/array.hpp"

#include <cstring>

#include "ella/algorithms/engine/backend/traffic.hpp"
#include "ella/inputs/base/memory.hpp"
#include "ella/inputs/base/parallel.hpp"

namespace ella::detail {
namespace {

using DeviceBytes = Kokkos::View<char*, Kokkos::MemoryTraits<Kokkos::Unmanaged>>;
using DeviceWords = Kokkos::View<Word*, Kokkos::MemoryTraits<Kokkos::Unmanaged>>;
using HostBytes = Kokkos::View<char*, Kokkos::HostSpace, Kokkos::MemoryTraits<Kokkos::Unmanaged>>;

template <class View>
View bytes_at(const void* address, std::size_t bytes) {
  return View(static_cast<char*>(const_cast<void*>(address)), bytes);
}

}  // namespace

std::shared_ptr<void> allocate_on_device(const char* label, std::size_t bytes) {
  // Huge pages need an aligned range, so a large host array gets room to start and end on one.
  constexpr std::size_t huge_page = std::size_t{2} << 20;
  const std::size_t alignment = is_host_backend && bytes >= huge_page / 4 ? huge_page : 64;
  const std::size_t rounded = divide_up(bytes, alignment) * alignment;
  std::size_t room = rounded + alignment;
  const auto view =
      std::make_shared<Kokkos::View<char*>>(Kokkos::view_alloc(std::string(label), Kokkos::WithoutInitializing), room);
  void* address = view->data();
  std::align(alignment, rounded, address, room);
  if (is_host_backend) advise_huge_pages(address, rounded);
  return {view, address};
}

// On the host, deep_copy would wake every thread for a few bytes. On a GPU, given no space, it would wait twice. With
// one it is only queued, so the fences are needed; no check without a GPU shows that, since there every copy is at
// once.
void copy_to_device(void* device, const void* host, std::size_t bytes) {
  if (bytes == 0) return;
  count_fence();
  if (is_host_backend) {
    std::memcpy(device, host, bytes);
  } else {
    const Kokkos::DefaultExecutionSpace space;
    Kokkos::deep_copy(space, bytes_at<DeviceBytes>(device, bytes), bytes_at<HostBytes>(host, bytes));
    space.fence();
  }
}

void copy_to_host(void* host, const void* device, std::size_t bytes) {
  if (bytes == 0) return;
  count_fence();
  if (is_host_backend) {
    std::memcpy(host, device, bytes);
  } else {
    const Kokkos::DefaultExecutionSpace space;
    Kokkos::deep_copy(space, bytes_at<HostBytes>(host, bytes), bytes_at<DeviceBytes>(device, bytes));
    space.fence();
  }
}

void zero_on_device(void* device, std::size_t bytes) {
  if (bytes == 0) return;
  count_launch();
  if (!is_host_backend) {
    // Kokkos starts a thread for each entry, so these are words. An allocation is a whole number of them.
    const DeviceWords words(static_cast<Word*>(device), divide_up(bytes, sizeof(Word)));
    return Kokkos::deep_copy(Kokkos::DefaultExecutionSpace(), words, Word{0});
  }
  // A page lies in the memory next to the core that first touches it. All workers use an array, so all take a share.
  constexpr std::size_t least_shared_bytes = std::size_t{1} << 19;
  if (bytes < least_shared_bytes) return void(std::memset(device, 0, bytes));
  const int workers = host_threads();
  const std::size_t share = divide_up(bytes, 4096 * static_cast<std::size_t>(workers)) * 4096;
  run_region("ella::clear", workers, [=](int worker) {
    const std::size_t begin = smaller(static_cast<std::size_t>(worker) * share, bytes);
    std::memset(static_cast<char*>(device) + begin, 0, smaller(share, bytes - begin));
  });
}

}  // namespace ella::detail
