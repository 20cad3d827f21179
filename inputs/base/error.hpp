#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

namespace ella {

/// Bad usage or input. The command prints it and exits 2.
class InputError : public std::runtime_error {
 public:
  explicit InputError(const std::string& cause) : std::runtime_error(cause) {}
  InputError(const std::string& file, const std::string& cause) : std::runtime_error(file + ": " + cause) {}
  InputError(const std::string& file, std::uint64_t line, const std::string& cause)
      : std::runtime_error(file + ":" + std::to_string(line) + ": " + cause) {}
};

}  // namespace ella
