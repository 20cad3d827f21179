#include "tests/paths.hpp"

namespace ella::detail {

std::string ella_binary() { return ELLA_BINARY; }
std::string tool_library() { return ELLA_TOOL; }
std::string source_folder() { return ELLA_SOURCE; }
std::string cmake_program() { return ELLA_CMAKE; }

}  // namespace ella::detail
