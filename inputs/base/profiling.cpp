#include "ella/inputs/base/profiling.hpp"

#include <Kokkos_Core.hpp>

namespace ella::detail {
namespace {

// Asked only once, since Kokkos compares all its callbacks to answer, and a round of a long chain takes nanoseconds.
bool has_tool() {
  if (!Kokkos::is_initialized()) return false;
  static const bool is_loaded = Kokkos::Profiling::profileLibraryLoaded();
  return is_loaded;
}

}  // namespace

ToolRegion::ToolRegion(const std::string& name) {
  if (has_tool()) Kokkos::Profiling::pushRegion(name);
}

ToolRegion::~ToolRegion() {
  if (has_tool()) Kokkos::Profiling::popRegion();
}

LoneKernel::LoneKernel(const char* label) : is_watched_(has_tool()) {
  if (is_watched_) Kokkos::Profiling::beginParallelFor(label, 0, &id_);
}

LoneKernel::~LoneKernel() {
  if (is_watched_) Kokkos::Profiling::endParallelFor(id_);
}

}  // namespace ella::detail
