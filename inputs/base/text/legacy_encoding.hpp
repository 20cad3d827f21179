#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace ella::detail {

/// Makes UTF-8 of text in an encoding that a file has named, such as windows-1252 or Shift_JIS.
class LegacyEncoding {
 public:
  /// Nothing if the system does not know the name.
  static std::optional<LegacyEncoding> named(const std::string& name);

  /// For whole characters. It stops before the first that the encoding does not have, and then returns false.
  bool convert(std::string_view text, std::string& utf8) const;

 private:
  std::shared_ptr<void> converter_;
};

}  // namespace ella::detail
