#pragma once

#include "ella/inputs/base/text/line_reader.hpp"

namespace ella::detail {

/// Text a character at a time, for formats whose tokens pay no heed to lines. The end reads as a zero.
class CharacterReader {
 public:
  explicit CharacterReader(LineReader& lines) : lines_(lines) {}

  char peek() {
    if (!has_line_) has_line_ = lines_.next(line_);
    return !has_line_ ? '\0' : line_.empty() ? '\n' : line_[0];
  }
  char take() {
    const char next = peek();
    line_.empty() ? void(has_line_ = false) : line_.remove_prefix(1);
    return next;
  }
  /// Takes `text` if the line goes on with it.
  bool take_if(std::string_view text) {
    peek();
    const bool is_next = line_.substr(0, text.size()) == text;
    if (is_next) line_.remove_prefix(text.size());
    return is_next;
  }
  void skip_line() {
    peek();
    line_ = {};
    take();
  }
  bool is_at_blank() { return peek() == ' ' || peek() == '\t' || peek() == '\n'; }

 private:
  LineReader& lines_;
  std::string_view line_;
  bool has_line_ = false;
};

/// For a name or a string in such a format.
inline constexpr std::size_t longest_token = std::size_t{4} << 20;

}  // namespace ella::detail
