#include "ella/results/phrases.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "ella/results/statistics.hpp"
#include "ella/results/table.hpp"

namespace ella::detail {
namespace {

std::string_view cut_digits(std::string_view& text) {
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  return digits;
}

bool starts_with_digit(std::string_view text) { return !text.empty() && text[0] >= '0' && text[0] <= '9'; }

// As a key: the length of the whole part, its digits, and those of the fraction.
auto cut_number(std::string_view& text) {
  std::string_view whole = cut_digits(text);
  whole.remove_prefix(std::min(whole.find_first_not_of('0'), whole.size()));
  const bool has_fraction = starts_with(text, ".") && starts_with_digit(text.substr(1));
  if (has_fraction) text.remove_prefix(1);
  return std::tuple(whole.size(), whole, has_fraction ? cut_digits(text) : std::string_view());
}

std::string describe_value(const std::pair<const double, std::string>& value, const char* pattern) {
  const std::string number =
      pattern == nullptr ? format_ratio(value.first) : fmt::format(fmt::runtime(pattern), value.first);
  return value.second.empty() ? number : fmt::format("{} ({})", number, value.second);
}

}  // namespace

std::string some_of(Names names, std::string_view separator) {
  constexpr std::size_t most_named = 5;
  const std::size_t more = names.size() - std::min(names.size(), most_named);
  names.resize(names.size() - more);
  return join(names, separator) + (more > 0 ? fmt::format("{}and {} more", separator, more) : "");
}

std::string describe_slowdown(double ratio) {
  if (ratio >= 2) return fmt::format("{:.1f} times as slow", ratio);
  if (ratio <= 0.5) return fmt::format("{:.1f} times as fast", 1 / ratio);
  return fmt::format("{:.0f}% {}", 100 * (std::max(ratio, 1 / ratio) - 1), ratio >= 1 ? "slower" : "faster");
}

std::size_t Extremes::count_above(double limit) const {
  return static_cast<std::size_t>(std::distance(values_.upper_bound(limit), values_.end()));
}

double Extremes::median() const {
  Sample sample;
  for (const auto& entry : values_) sample.push_back(entry.first);
  return detail::median(sample);
}

std::string Extremes::describe(const char* pattern) const {
  if (size() <= 1) return greatest(pattern);
  return fmt::format("from {} to {}", describe_value(*values_.begin(), pattern), greatest(pattern));
}

std::string Extremes::greatest(const char* pattern) const {
  return values_.empty() ? "unknown" : describe_value(*values_.rbegin(), pattern);
}

bool reads_before(std::string_view a, std::string_view b) {
  std::string_view rest_of_a = a;
  std::string_view rest_of_b = b;
  while (!rest_of_a.empty() && !rest_of_b.empty()) {
    if (starts_with_digit(rest_of_a) && starts_with_digit(rest_of_b)) {
      const auto first = cut_number(rest_of_a);
      if (const auto second = cut_number(rest_of_b); first != second) return first < second;
    } else if (rest_of_a[0] != rest_of_b[0]) {
      return rest_of_a < rest_of_b;
    } else {
      rest_of_a.remove_prefix(1);
      rest_of_b.remove_prefix(1);
    }
  }
  return rest_of_a.empty() == rest_of_b.empty() ? a < b : rest_of_a.empty();
}

}  // namespace ella::detail
