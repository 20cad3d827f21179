// Times in a file, and lengths of time.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace ella::detail {

/// Wide enough for nanoseconds since 1970.
using Moment = long double;

/// A number; or an ISO 8601 date with or without a time of day, as seconds since 1970. Without a zone it is in UTC.
std::optional<Moment> parse_moment(std::string_view text);
/// The digits of a number such as 1,600,000.5 without this mark. Nothing unless it parts groups of three.
std::optional<std::string> without_thousands(std::string_view text, char mark);
/// The mark of thousands in a number that leaves no doubt of it, as 1,600,000 and 1'600 do; or 0.
char sure_mark_of_thousands(std::string_view text);
/// As `parse_moment`, and such a number too.
std::optional<Moment> parse_grouped_moment(std::string_view text);

bool is_iso_date(std::string_view text);
/// As 9:30 and 13:33:20.5Z are.
bool is_clock(std::string_view text);
/// A zone, AM or PM.
bool follows_a_clock(std::string_view text);
/// An ISO date; or a number that is a recent time since 1970 in s, ms, us or ns.
bool is_calendar_time(std::string_view text);

struct TimeUnit {
  const char* name;
  Moment nanoseconds;
};
/// From ns to w.
std::optional<TimeUnit> time_unit_named(std::string_view name);
/// The one of s, ms, us and ns in which such a number would be a time between 1973 and 5138; or s for a smaller one.
TimeUnit unit_by_size(Moment number);

struct Duration {
  Moment number;
  /// Without one, it is that of the file's times.
  std::optional<TimeUnit> unit{};
};
/// A number above 0, alone or with a unit. Throws InputError, which names `what`.
Duration parse_duration(std::string_view what, std::string_view text);

}  // namespace ella::detail
