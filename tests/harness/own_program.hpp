#pragma once

#include "ella/harness/commands/command_line.hpp"
#include "tests/support.hpp"

namespace ella::detail {

/// Runs a user's program in this process.
inline ProcessResult run_program(const Registry& registry, const Names& words) {
  std::vector<const char*> arguments = {"own"};
  for (const std::string& word : words) arguments.push_back(word.c_str());
  testing::internal::CaptureStdout();
  testing::internal::CaptureStderr();
  ProcessResult result;
  result.status = run_command_line(static_cast<int>(arguments.size()), arguments.data(), registry);
  result.errors = testing::internal::GetCapturedStderr();
  result.output = testing::internal::GetCapturedStdout();
  return result;
}

}  // namespace ella::detail
