#include "ella/inputs/base/text/decoder.hpp"

#include <array>
#include <string_view>

#include "ella/inputs/base/text/words.hpp"

namespace ella::detail {

void append_utf8(std::string& text, char32_t code) {
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  const int trailing = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>((0xFF80 >> trailing) | (code >> (6 * trailing)));
  for (int k = trailing - 1; k >= 0; --k) text += static_cast<char>(0x80 | ((code >> (6 * k)) & 0x3F));
}

namespace {

struct ByteOrderMark {
  std::string_view bytes;
  std::size_t unit;
  bool big_endian;
};

}  // namespace

Decoder::Decoder(ByteSource& source) : source_(source) {
  using namespace std::string_view_literals;
  constexpr std::array<ByteOrderMark, 5> marks = {{{"\xEF\xBB\xBF"sv, 1, false},
                                                   {"\xFF\xFE\0\0"sv, 4, false},
                                                   {"\0\0\xFE\xFF"sv, 4, true},
                                                   {"\xFF\xFE"sv, 2, false},
                                                   {"\xFE\xFF"sv, 2, true}}};
  std::string head = source.peek(4);
  for (const ByteOrderMark& mark : marks) {
    if (starts_with(head, mark.bytes)) {
      source.read(head.data(), mark.bytes.size());
      unit_ = mark.unit;
      big_endian_ = mark.big_endian;
      return;
    }
  }
  // UTF-16 without a mark: every other byte of its first letters is zero.
  if (head.size() == 4 && (head[0] == 0) == (head[2] == 0) && (head[1] == 0) == (head[3] == 0) &&
      (head[0] == 0) != (head[1] == 0)) {
    unit_ = 2;
    big_endian_ = head[0] == 0;
  }
}

bool Decoder::append_to(std::string& text, std::size_t count) {
  const std::size_t from = text.size();
  std::size_t got = 0;
  if (unit_ == 1) {
    text.resize(from + count);
    got = source_.read(&text[from], count);
    text.resize(from + got);
  } else {
    std::string bytes(count - count % 4, '\0');
    count = bytes.size();
    got = source_.read(bytes.data(), count);
    bytes.resize(got);
    append_wide(text, bytes);
  }
  clean_up(text, from);
  return got == count && fault_.empty();
}

bool Decoder::append_arrived(std::string& text) {
  constexpr std::size_t most = 65536;
  const std::size_t from = text.size();
  std::string bytes(most, '\0');
  std::size_t got = source_.read_arrived(bytes.data(), most);
  got += source_.read(&bytes[got], (unit_ - got % unit_) % unit_);
  bytes.resize(got);
  unit_ == 1 ? void(text += bytes) : append_wide(text, bytes);
  clean_up(text, from);
  return got > 0 && fault_.empty();
}

void Decoder::clean_up(std::string& text, std::size_t from) {
  unify_line_ends(text, from);
  if (const auto zero = text.find('\0', from); zero != std::string::npos) {
    text.resize(zero);
    fault_ = "a zero byte: this is not a text file";
  }
  if (!source_.fault().empty()) fault_ = source_.fault();
}

void Decoder::append_wide(std::string& text, const std::string& bytes) {
  for (std::size_t at = 0; at + unit_ <= bytes.size(); at += unit_) {
    char32_t code = 0;
    for (std::size_t k = 0; k < unit_; ++k) {
      code = code << 8 | static_cast<unsigned char>(bytes[at + (big_endian_ ? k : unit_ - 1 - k)]);
    }
    const bool is_low = code >= 0xDC00 && code < 0xE000;
    if (is_low != (high_surrogate_ != 0) || code > 0x10FFFF) {
      fault_ = "invalid UTF-" + std::to_string(unit_ * 8) + " text";
      return;
    }
    if (code >= 0xD800 && code < 0xDC00) {
      high_surrogate_ = code;
    } else {
      append_utf8(text, is_low ? 0x10000 + ((high_surrogate_ - 0xD800) << 10) + (code - 0xDC00) : code);
      high_surrogate_ = 0;
    }
  }
  if (bytes.size() % unit_ != 0) fault_ = "the file is truncated inside a character";
}

void Decoder::unify_line_ends(std::string& text, std::size_t from) {
  if (returns_seen_ == 0 && text.find('\r', from) == std::string::npos) return;
  // Returns are held back until the next character shows whether they lead up to a line feed:
  // CR CR LF, which a doubly converted file has, is one line end.
  std::string unified;
  unified.reserve(text.size() - from);
  for (const char c : std::string_view(text).substr(from)) {
    if (c == '\r') {
      ++returns_seen_;
      if (returns_seen_ == 1) unified += '\n';
      continue;
    }
    if (c != '\n' && returns_seen_ > 1) unified.append(returns_seen_ - 1, '\n');
    if (c != '\n' || returns_seen_ == 0) unified += c;
    returns_seen_ = 0;
  }
  text.resize(from);
  text += unified;
}

}  // namespace ella::detail
