#include "ella/inputs/base/text/legacy_encoding.hpp"

#include <iconv.h>

#include <cstdint>

namespace ella::detail {

std::optional<LegacyEncoding> LegacyEncoding::named(const std::string& name) {
  iconv_t converter = iconv_open("UTF-8", name.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  LegacyEncoding encoding;
  encoding.converter_.reset(converter, iconv_close);
  return encoding;
}

bool LegacyEncoding::convert(std::string_view text, std::string& utf8) const {
  constexpr std::size_t most_bytes_for_one = 4;
  utf8.resize(most_bytes_for_one * text.size());
  char* from = const_cast<char*>(text.data());
  char* to = utf8.data();
  std::size_t left = text.size();
  std::size_t room = utf8.size();
  if (left > 0) iconv(converter_.get(), &from, &left, &to, &room);
  utf8.resize(utf8.size() - room);
  return left == 0;
}

}  // namespace ella::detail
