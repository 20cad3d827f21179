// Where this build lies. Only paths.cpp knows, so that ccache can serve all other tests in any folder.
#pragma once

#include <string>

namespace ella::detail {

std::string ella_binary();
/// Built from kokkos_tool.cpp.
std::string tool_library();
std::string source_folder();
std::string cmake_program();

}  // namespace ella::detail
