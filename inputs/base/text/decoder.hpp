#pragma once

#include <string>

#include "ella/inputs/base/text/byte_source.hpp"

namespace ella::detail {

void append_utf8(std::string& text, char32_t code);

/// Turns bytes into UTF-8 with LF line ends. It takes a byte-order mark, UTF-16, UTF-32, CRLF and bare CR.
class Decoder {
 public:
  explicit Decoder(ByteSource& source);

  /// Appends the text of about `count` more bytes. Returns false at the end, or where `fault` says why not.
  bool append_to(std::string& text, std::size_t count);
  /// The same for whatever has arrived.
  bool append_arrived(std::string& text);
  const std::string& fault() const { return fault_; }

 private:
  void append_wide(std::string& text, const std::string& bytes);
  /// Of the text from `from` on.
  void clean_up(std::string& text, std::size_t from);
  void unify_line_ends(std::string& text, std::size_t from);

  ByteSource& source_;
  std::size_t unit_ = 1;
  bool big_endian_ = false;
  char32_t high_surrogate_ = 0;
  std::size_t returns_seen_ = 0;
  std::string fault_;
};

}  // namespace ella::detail
