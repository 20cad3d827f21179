#include "ella/inputs/base/text/moments.hpp"

#include <algorithm>
#include <array>
#include <ctime>
#include <string>

#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/text/words.hpp"

namespace ella::detail {
namespace {

constexpr std::array<TimeUnit, 8> time_units = {
    {{"ns", 1}, {"us", 1e3}, {"ms", 1e6}, {"s", 1e9}, {"min", 60e9}, {"h", 3600e9}, {"d", 86400e9}, {"w", 604800e9}}};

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
  if (int hours = 0, minutes = 0;
      cut_part_of_date(text, "T ", 2, 23, hours) || (text.find(':') == 2 && cut_part_of_date(text, " ", 1, 9, hours))) {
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

std::optional<std::string> without_thousands(std::string_view text, char mark) {
  const std::string_view whole = text.substr(0, text.find(mark == '.' ? ',' : '.'));
  const std::size_t first = whole.find(mark);
  if (first == 0 || first > 3 || whole[0] == '0' || (whole.size() - first) % 4 != 0) return std::nullopt;
  std::string digits;
  for (std::size_t at = 0; at < whole.size(); ++at) {
    const bool is_place_of_mark = at >= first && (at - first) % 4 == 0;
    if (is_place_of_mark ? whole[at] != mark : whole[at] < '0' || whole[at] > '9') return std::nullopt;
    if (!is_place_of_mark) digits += whole[at];
  }
  return digits.append(text.substr(whole.size()));
}

char sure_mark_of_thousands(std::string_view text) {
  for (const char mark : {',', '.', '\'', ' ', '_'}) {
    if (without_thousands(text, mark) && !parse_real(text)) return mark;
  }
  return 0;
}

std::optional<Moment> parse_grouped_moment(std::string_view text) {
  if (const std::optional<Moment> plain = parse_moment(text)) return plain;
  const char mark = sure_mark_of_thousands(text);
  return mark != 0 ? parse_moment(*without_thousands(text, mark)) : std::nullopt;
}

bool is_iso_date(std::string_view text) { return parse_date(text).has_value(); }

bool is_clock(std::string_view text) {
  const std::size_t colon = text.find(':');
  return colon <= 2 && text.size() >= colon + 3 && parse_unsigned(text.substr(0, colon)).value_or(24) < 24 &&
         parse_unsigned(text.substr(colon + 1, 2));
}

bool follows_a_clock(std::string_view text) {
  const bool has_sign = starts_with(text, "+") || starts_with(text, "-");
  return is_among(lower(text), {"z", "utc", "am", "pm"}) || (has_sign && text.size() >= 5 && parse_zone(text));
}

bool is_calendar_time(std::string_view text) {
  constexpr Moment year_1990 = 631e15, year_2100 = 4102e15;
  const std::optional<Moment> time = parse_grouped_moment(text);
  if (!time) return false;
  const Moment nanoseconds = *time * unit_by_size(*time).nanoseconds;
  return (nanoseconds >= year_1990 && nanoseconds <= year_2100) || is_iso_date(text);
}

std::optional<TimeUnit> time_unit_named(std::string_view name) {
  const auto found =
      std::find_if(time_units.begin(), time_units.end(), [&](TimeUnit unit) { return name == unit.name; });
  return found == time_units.end() ? std::nullopt : std::optional(*found);
}

TimeUnit unit_by_size(Moment number) {
  return time_units[number >= 1e17 ? 0 : number >= 1e14 ? 1 : number >= 1e11 ? 2 : 3];
}

Duration parse_duration(std::string_view what, std::string_view text) {
  const std::string typed = keyword(text);
  const std::size_t unit_begins = typed.find_last_of("0123456789.") + 1;
  const std::optional<double> number = parse_real(std::string_view(typed).substr(0, unit_begins));
  const std::optional<TimeUnit> unit = time_unit_named(trim(std::string_view(typed).substr(unit_begins)));
  if (number && *number > 0 && (unit || unit_begins == typed.size())) return {*number, unit};
  throw InputError(std::string(what) + " must be a number above 0, alone or with ms, s, min, h, d or w, not " +
                   quote(text));
}

}  // namespace ella::detail
