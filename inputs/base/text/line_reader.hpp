#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "ella/inputs/base/text/decoder.hpp"

namespace ella::detail {

/// Room for a METIS line with twenty million neighbours.
inline constexpr std::size_t max_line_bytes = std::size_t{256} << 20;

/// Cuts the first line, without its line feed, off `text`.
std::string_view cut_line(std::string_view& text);

/// The text layer under every reader: decoded lines, a block at a time, with their numbers.
class LineReader {
 public:
  explicit LineReader(ByteSource& source);

  /// `line` stays valid until the next call.
  bool next(std::string_view& line);
  /// The unread whole lines in memory. Empty only at the end.
  std::string_view block();
  /// Passes over `block()`, which held this many lines.
  void skip_block(std::uint64_t lines);
  /// Whether `block()` is all that is left.
  bool is_last_block() const { return ended_; }
  /// All that is left, up to `limit` bytes.
  std::string rest(std::size_t limit);

  const std::string& name() const { return source_.name(); }
  /// The number of the line last read.
  std::uint64_t line_number() const { return line_number_; }
  /// Throws InputError at the line last read.
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  void refill();
  void require_room_for_long_line() const;

  ByteSource& source_;
  Decoder decoder_;
  std::string buffer_;
  std::size_t whole_lines_end_ = 0;
  std::string_view unread_;
  std::uint64_t line_number_ = 0;
  bool ended_ = false;
};

}  // namespace ella::detail
