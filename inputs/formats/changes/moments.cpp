#include "ella/inputs/formats/changes/moments.hpp"

#include <array>
#include <ctime>
#include <string>

#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/text/words.hpp"

namespace ella::detail {
namespace {

// Cuts so many digits off the text, and one of `marks` before them.
bool cut_part_of_date(std::string_view& text, std::string_view marks, std::size_t digits, int most, int& number) {
  const std::size_t first = marks.empty() ? 0 : 1;
  if (text.size() < first + digits || (first > 0 && marks.find(text[0]) == std::string_view::npos)) return false;
  const auto value = parse_unsigned(text.substr(first, digits));
  if (!value || *value > static_cast<std::uint64_t>(most)) return false;
  number = static_cast<int>(*value);
  text.remove_prefix(first + digits);
  return true;
}

// The seconds by which a zone such as Z, +02:00 or -0530 is ahead.
std::optional<int> parse_zone(std::string_view text) {
  if (text.empty() || text == "Z" || text == "UTC") return 0;
  const int sign = text[0] == '-' ? -1 : 1;
  int hours = 0;
  int minutes = 0;
  if (!cut_part_of_date(text, "+-", 2, 23, hours)) return std::nullopt;
  if (!cut_part_of_date(text, ":", 2, 59, minutes)) cut_part_of_date(text, "", 2, 59, minutes);
  return text.empty() ? std::optional(sign * (3600 * hours + 60 * minutes)) : std::nullopt;
}

std::optional<Moment> parse_date(std::string_view text) {
  std::tm date{};
  if (!cut_part_of_date(text, "", 4, 9999, date.tm_year) || !cut_part_of_date(text, "-/", 2, 12, date.tm_mon) ||
      !cut_part_of_date(text, "-/", 2, 31, date.tm_mday))
    return std::nullopt;
  date.tm_year -= 1900;
  const int month = --date.tm_mon;
  Moment seconds = timegm(&date);
  if (date.tm_mon != month) return std::nullopt;  // There is no such day.
  if (int hours = 0, minutes = 0; cut_part_of_date(text, "T ", 2, 23, hours)) {
    if (!cut_part_of_date(text, ":", 2, 59, minutes)) return std::nullopt;
    seconds += 3600 * hours + 60 * minutes;
    if (int whole = 0; cut_part_of_date(text, ":", 2, 60, whole)) seconds += whole;
    const std::string_view fraction =
        text.substr(0, starts_with(text, ".") ? text.find_first_not_of("0123456789", 1) : 0);
    seconds += parse_real(fraction).value_or(0);
    text.remove_prefix(fraction.size());
  }
  const std::optional<int> zone = parse_zone(trim(text));
  return zone ? std::optional(seconds - *zone) : std::nullopt;
}

}  // namespace

std::optional<Moment> parse_moment(std::string_view text) {
  if (const auto whole = parse_unsigned(text)) return static_cast<Moment>(*whole);
  if (const auto real = parse_real(text)) return *real;
  return parse_date(text);
}

Moment parse_duration(std::string_view what, std::string_view text) {
  constexpr std::array<std::pair<std::string_view, int>, 6> units = {
      {{"", 1}, {"s", 1}, {"min", 60}, {"h", 3600}, {"d", 86400}, {"w", 604800}}};
  const std::string typed = keyword(text);
  for (const auto& [unit, seconds] : units) {
    if (!ends_with(typed, unit)) continue;
    const auto number = parse_real(trim(std::string_view(typed).substr(0, typed.size() - unit.size())));
    if (number && *number > 0) return static_cast<Moment>(*number) * seconds;
  }
  throw InputError(std::string(what) + " must be a number above 0, alone or with s, min, h, d or w, not " +
                   quote(text));
}

}  // namespace ella::detail
