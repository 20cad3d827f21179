#include "ella/algorithms/engine/parallel/array.hpp"

#include <cstring>

#include "ella/inputs/base/memory.hpp"

namespace ella::detail {
namespace {

using DeviceBytes = Kokkos::View<char*, Kokkos::MemoryTraits<Kokkos::Unmanaged>>;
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

// On the host, deep_copy would wake every thread for a few bytes.
void copy_to_device(void* device, const void* host, std::size_t bytes) {
  if (bytes == 0) return;
  if (is_host_backend) {
    std::memcpy(device, host, bytes);
  } else {
    Kokkos::deep_copy(bytes_at<DeviceBytes>(device, bytes), bytes_at<HostBytes>(host, bytes));
  }
}

void copy_to_host(void* host, const void* device, std::size_t bytes) {
  if (bytes == 0) return;
  if (is_host_backend) {
    std::memcpy(host, device, bytes);
  } else {
    Kokkos::deep_copy(bytes_at<HostBytes>(host, bytes), bytes_at<DeviceBytes>(device, bytes));
  }
}

void zero_on_device(void* device, std::size_t bytes) {
  if (bytes == 0) return;
  if (is_host_backend) {
    std::memset(device, 0, bytes);
  } else {
    Kokkos::deep_copy(bytes_at<DeviceBytes>(device, bytes), char{0});
  }
}

}  // namespace ella::detail
