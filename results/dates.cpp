#include "ella/results/dates.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <ctime>

#include "ella/inputs/base/text/words.hpp"

namespace ella::detail {

std::optional<std::int64_t> parse_timestamp(const std::string& text) {
  constexpr std::uint64_t year_10000 = 253'402'300'800;
  if (const auto seconds = parse_unsigned(text); seconds && *seconds < year_10000)
    return static_cast<std::int64_t>(*seconds);
  std::tm parts{};
  const char* rest = strptime(text.c_str(), "%Y-%m-%d", &parts);
  if (rest != nullptr && (*rest == 'T' || *rest == ' ')) rest = strptime(rest + 1, "%H:%M", &parts);
  if (rest != nullptr && *rest == ':') rest = strptime(rest, ":%S", &parts);
  if (rest != nullptr && *rest == '.') rest += 1 + std::strspn(rest + 1, "0123456789");
  if (rest != nullptr && *rest != 0) rest = strptime(rest, " %z", &parts);
  if (rest == nullptr || *rest != 0) return std::nullopt;
  const std::int64_t offset = parts.tm_gmtoff;
  return timegm(&parts) - offset;
}

std::string format_date(std::int64_t time, const char* pattern) {
  const std::time_t moment = time;
  std::tm parts{};
  std::array<char, 64> text{};
  if (gmtime_r(&moment, &parts) == nullptr) return "";
  return {text.data(), std::strftime(text.data(), text.size(), pattern, &parts)};
}

std::string describe_age(std::int64_t seconds) {
  seconds = std::max<std::int64_t>(seconds, 0);
  for (const auto& [unit, name] : {std::pair{86400, "days"}, {3600, "hours"}, {60, "minutes"}}) {
    if (seconds >= 2 * unit) return fmt::format("{} {}", seconds / unit, name);
  }
  return counted(seconds, "second");
}

}  // namespace ella::detail
