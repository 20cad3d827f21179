#include "ella/inputs/base/text/name_list.hpp"

namespace ella::detail {
namespace {

bool is_one_of(char c, std::string_view some) { return some.find(c) != std::string_view::npos; }
bool is_list_gap(char c) { return is_one_of(c, " \t\n,;|"); }
bool is_opening(char c) { return is_one_of(c, "([{"); }
bool is_closing(char c) { return is_one_of(c, ")]}"); }

// A quote ends a name only before a gap or a bracket, so that 'o'clock' is one name.
std::size_t find_closing_quote(std::string_view text) {
  for (std::size_t at = text.find(text[0], 1); at != std::string_view::npos; at = text.find(text[0], at + 1)) {
    if (at + 1 == text.size() || is_list_gap(text[at + 1]) || is_closing(text[at + 1])) return at;
  }
  return std::string_view::npos;
}

// Brackets that open inside a name belong to it, as in tcp(80).
std::size_t length_of_bare_name(std::string_view text) {
  std::size_t length = 0;
  for (int depth = 0; length < text.size() && !is_list_gap(text[length]); ++length) {
    depth += is_opening(text[length]) ? 1 : is_closing(text[length]) ? -1 : 0;
    if (depth < 0) break;
  }
  return length;
}

}  // namespace

bool split_list(std::string_view text, Names& names, std::size_t most) {
  names.clear();
  text = trim(text);
  for (const std::string_view maker : {"set(", "frozenset(", "list(", "c("}) {
    if (starts_with(text, maker) && ends_with(text, ")")) text.remove_prefix(maker.size());
  }
  while (!text.empty() && names.size() < most) {
    const std::size_t closing = is_one_of(text[0], "\"'") ? find_closing_quote(text) : std::string_view::npos;
    if (is_list_gap(text[0]) || is_opening(text[0]) || is_closing(text[0])) {
      text.remove_prefix(1);
    } else if (closing != std::string_view::npos) {
      if (closing > 1) names.push_back(replace_all(std::string(text.substr(1, closing - 1)), "\"\"", "\""));
      text.remove_prefix(closing + 1);
    } else if (text[0] == '"') {
      return false;
    } else {
      text.remove_prefix(names.emplace_back(text.substr(0, length_of_bare_name(text))).size());
    }
  }
  return true;
}

}  // namespace ella::detail
