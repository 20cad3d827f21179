#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "ella/inputs/base/text/byte_source.hpp"

namespace ella::detail {

/// A YAML document that knows its lines. Aliases share what they name.
struct YamlNode {
  enum class Kind { nothing, scalar, list, map };
  using Pointer = std::shared_ptr<const YamlNode>;

  struct Entry {
    /// In lower case.
    std::string key;
    std::uint64_t line;
    Pointer value;
  };

  Kind kind = Kind::nothing;
  std::uint64_t line = 1;
  std::string text;
  std::vector<Pointer> items;
  std::vector<Entry> entries;

  /// Null if a map has no such key.
  Pointer find(const std::string& key) const;
};

/// Refuses repeated keys, and documents that are too deep or too large once aliases are expanded.
YamlNode::Pointer read_yaml(ByteSource& source);

}  // namespace ella::detail
