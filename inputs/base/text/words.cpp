#include "ella/inputs/base/text/words.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numeric>

#include "ella/inputs/base/error.hpp"

namespace ella::detail {
namespace {

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t k = 1; k <= b.size(); ++k) {
      const std::size_t replaced = diagonal + (letter == b[k - 1] ? 0 : 1);
      diagonal = row[k];
      row[k] = std::min({replaced, row[k] + 1, row[k - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string_view trim(std::string_view text) {
  constexpr std::string_view no_break_space = "\xC2\xA0";
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    while (!text.empty() && (text.front() == ' ' || text.front() == '\t')) text.remove_prefix(1);
    while (!text.empty() && (text.back() == ' ' || text.back() == '\t')) text.remove_suffix(1);
    if (starts_with(text, no_break_space)) text.remove_prefix(2);
    if (ends_with(text, no_break_space)) text.remove_suffix(2);
  }
  return text;
}

std::string lower(std::string_view text) {
  std::string result(text);
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return result;
}

bool starts_with(std::string_view text, std::string_view prefix) { return text.substr(0, prefix.size()) == prefix; }

bool ends_with(std::string_view text, std::string_view suffix) {
  return text.size() >= suffix.size() && text.substr(text.size() - suffix.size()) == suffix;
}

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

std::string replace_all(std::string text, std::string_view old, std::string_view replacement) {
  for (auto at = text.find(old); at != std::string::npos; at = text.find(old, at + replacement.size())) {
    text.replace(at, old.size(), replacement);
  }
  return text;
}

std::string join(const Names& names, std::string_view separator) {
  std::string result;
  for (std::size_t k = 0; k < names.size(); ++k) result.append(k == 0 ? "" : separator).append(names[k]);
  return result;
}

std::string counted(std::uint64_t count, std::string_view noun, std::string_view plural) {
  const std::string number = std::to_string(count) + ' ';
  if (count == 1) return number + std::string(noun);
  return number + (plural.empty() ? std::string(noun) + 's' : std::string(plural));
}

std::string singular_of(std::string plural) {
  if (ends_with(plural, "s")) plural.pop_back();
  return plural;
}

std::string quote(std::string_view text) {
  constexpr std::size_t longest = 60;
  std::string shown(text.substr(0, longest));
  std::replace_if(
      shown.begin(), shown.end(), [](unsigned char c) { return c < ' ' || c == 0x7f; }, ' ');
  return "'" + shown + (text.size() > longest ? "...'" : "'");
}

std::string keyword(std::string_view text) { return replace_all(lower(trim(text)), "coloring", "colouring"); }

std::string unknown_name(std::string_view what, std::string_view text, const Names& valid) {
  const std::string typed = keyword(text.substr(0, 100));
  std::string message = "unknown " + std::string(what) + " " + quote(text);
  if (valid.empty()) return message;
  const auto nearest = std::min_element(valid.begin(), valid.end(), [&](const auto& a, const auto& b) {
    return edit_distance(typed, a) < edit_distance(typed, b);
  });
  message += "; did you mean '" + *nearest + "'?";
  return valid.size() <= 16 ? message + " (valid: " + join(valid) + ")" : message;
}

std::size_t choose(std::string_view what, std::string_view text, const Names& valid) {
  const auto found = std::find(valid.begin(), valid.end(), keyword(text));
  if (found == valid.end()) throw InputError(unknown_name(what, text, valid));
  return static_cast<std::size_t>(found - valid.begin());
}

std::optional<std::uint64_t> parse_unsigned(std::string_view text) {
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

std::optional<double> parse_real(std::string_view text) {
  std::string number(starts_with(text, "+") ? text.substr(1) : text);
  std::replace(number.begin(), number.end(), ',', '.');
  double value = 0;
  const auto [end, error] = std::from_chars(number.data(), number.data() + number.size(), value);
  if (error != std::errc() || end != number.data() + number.size() || !std::isfinite(value)) return std::nullopt;
  return value;
}

std::optional<std::uint64_t> parse_whole(std::string_view text) {
  if (const auto exact = parse_unsigned(text)) return exact;
  const auto real = parse_real(text);
  const std::size_t point = text.find_first_of(".,");
  const bool may_be_thousands = point != std::string_view::npos && point + 4 == text.size();
  // From 10^15 on, a spreadsheet has rounded the digits away.
  if (!real || may_be_thousands || *real < 0 || *real >= 1e15 || std::floor(*real) != *real) return std::nullopt;
  return static_cast<std::uint64_t>(*real);
}

std::uint64_t parse_count(std::string_view what, std::string_view text) {
  std::string digits = replace_all(lower(trim(text)), "_", "");
  if (const auto exact = parse_unsigned(digits)) return *exact;
  if (ends_with(digits, "k")) digits.replace(digits.size() - 1, 1, "e3");
  if (ends_with(digits, "m")) digits.replace(digits.size() - 1, 1, "e6");
  // Without an exponent, 10.000 and 10,000 could each be ten or ten thousand.
  const auto real = digits.find('e') == std::string::npos ? std::nullopt : parse_real(digits);
  if (!real || *real < 0 || *real > 1e19 || std::floor(*real) != *real) {
    throw InputError(std::string(what) + " must be a whole number such as 20000, not " + quote(text));
  }
  return static_cast<std::uint64_t>(*real);
}

std::optional<bool> parse_flag(std::string_view text) {
  const std::string word = keyword(text);
  if (word == "yes" || word == "true" || word == "1") return true;
  if (word == "no" || word == "false" || word == "0") return false;
  return std::nullopt;
}

}  // namespace ella::detail
