// Child processes, started without a shell.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ella/inputs/text/words.hpp"

namespace ella::detail {

inline constexpr int command_not_found = 127;

struct ProcessResult {
  /// The exit status, or 128 plus the signal.
  int status = 0;
  std::string output;
  std::string errors;
};

/// With `input`, the child reads that and its output is kept. Without, it shares this process's streams.
/// It may use every core that this process began with, and it ends if this process does.
ProcessResult run_process(const Names& command, const std::optional<std::string>& input = std::nullopt);

/// The cores of OpenMP's places. Binding leaves the first thread, and so any child, with one of them.
std::vector<int> openmp_cores();

}  // namespace ella::detail
