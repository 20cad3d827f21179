#include "ella/inputs/base/memory.hpp"

#include <fmt/format.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "ella/inputs/base/control_groups.hpp"
#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/types.hpp"

namespace ella::detail {
namespace {

constexpr std::size_t huge_page = std::size_t{2} << 20;

std::string format_bytes(double bytes) {
  return bytes < 1e9 ? fmt::format("{:.0f} MB", bytes / 1e6) : fmt::format("{:.1f} GB", bytes / 1e9);
}

double usable_bytes() {
  static const double machine = std::min(control_group_memory(""), static_cast<double>(sysconf(_SC_PHYS_PAGES)) *
                                                                       static_cast<double>(sysconf(_SC_PAGESIZE)));
  double limit = machine;
  if (rlimit process{}; getrlimit(RLIMIT_AS, &process) == 0) {
    limit = std::min(limit, static_cast<double>(process.rlim_cur));
  }
  if (const char* megabytes = std::getenv("ELLA_MEMORY_MB")) limit = std::strtod(megabytes, nullptr) * 1e6;
  return limit;
}

}  // namespace

void require_memory(const std::string& what, double bytes) {
  if (bytes < 1e6) return;
  if (const double usable = usable_bytes(); bytes > usable) {
    throw InputError(fmt::format("{} needs about {} of memory, and this process may use {}", what, format_bytes(bytes),
                                 format_bytes(usable)));
  }
}

std::string out_of_memory() { return "out of memory: this process may use " + format_bytes(usable_bytes()); }

void require_graph_fits(double nodes, double edges, std::uint64_t ranks) {
  // Some callers ask before they know the edges.
  const std::string what =
      fmt::format("a graph of {:.0f} nodes", nodes) + (edges > 0 ? fmt::format(" and {:.0f} edges", edges) : "");
  if (nodes > max_nodes || edges > static_cast<double>(max_edges)) {
    throw InputError(
        fmt::format("{} cannot be held in memory: the limit is {} nodes and {} edges", what, max_nodes, max_edges));
  }
  // The edges as read and as stored; for each node its offset, a cursor, and room to solve.
  require_memory(ranks > 1 ? "a rank's share of " + what : what,
                 (20 * edges + 32 * nodes) / static_cast<double>(ranks));
}

void advise_huge_pages([[maybe_unused]] void* address, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  if (std::align(huge_page, huge_page, address, bytes) != nullptr) {
    madvise(address, bytes - bytes % huge_page, MADV_HUGEPAGE);
  }
#endif
}

void discard_pages(void* address, std::size_t bytes) {
  if (std::align(huge_page, huge_page, address, bytes) != nullptr)
    madvise(address, bytes - bytes % huge_page, MADV_DONTNEED);
}

std::shared_ptr<void> allocate_bytes(std::size_t bytes) {
  void* address = nullptr;
  if (posix_memalign(&address, bytes < huge_page ? 64 : huge_page, std::max<std::size_t>(bytes, 1)) != 0) {
    throw std::bad_alloc();
  }
  advise_huge_pages(address, bytes);
  return {address, std::free};
}

}  // namespace ella::detail
