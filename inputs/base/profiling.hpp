// What a tool of Kokkos Tools is told, beyond the kernels that Kokkos launches. Without a tool, these do nothing.
#pragma once

#include <cstdint>
#include <string>

namespace ella::detail {

/// A named region, for as long as it lives.
class ToolRegion {
 public:
  explicit ToolRegion(const std::string& name);
  ToolRegion(const ToolRegion&) = delete;
  ToolRegion& operator=(const ToolRegion&) = delete;
  ~ToolRegion();
};

/// A kernel that the calling thread runs by itself, since a launch would wake all the others.
class LoneKernel {
 public:
  explicit LoneKernel(const char* label);
  LoneKernel(const LoneKernel&) = delete;
  LoneKernel& operator=(const LoneKernel&) = delete;
  ~LoneKernel();

 private:
  bool is_watched_;
  std::uint64_t id_ = 0;
};

}  // namespace ella::detail
