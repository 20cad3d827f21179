#include "ella/results/report/axes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "ella/results/dates.hpp"

namespace ella::detail {
namespace {

using AxisValues = std::set<double>;

Mark number_tick(double value) {
  for (const auto& [unit, letter] : {std::pair{1e9, "G"}, {1e6, "M"}, {1e3, "k"}}) {
    if (value >= std::max(unit, 1e4)) return {value, fmt::format("{:.3g}{}", value / unit, letter)};
  }
  return {value, fmt::format("{:.4g}", value)};
}

Axis linear_axis(double low, double high) {
  const double margin = 0.06 * std::max(high - low, std::abs(high) * 0.1 + 1e-9);
  return {low - margin, high + margin};
}

// It has ticks at 1, 2 and 5 while there is room for them. Within a factor of three they are evenly spaced.
Axis log_axis(double low, double high) {
  const double margin = std::max(1.04, std::pow(high / low, 0.06));
  Axis axis{low / margin, high * margin, true};
  const double span = axis.last / axis.first;
  if (span < 3) {
    const double rough = (axis.last - axis.first) / 7;
    const double power = std::pow(10.0, std::floor(std::log10(rough)));
    const double step = power * (rough > 5 * power ? 10 : rough > 2 * power ? 5 : 2);
    for (auto k = static_cast<int>(std::ceil(axis.first / step)); k * step <= axis.last; ++k)
      axis.ticks.push_back(number_tick(k * step));
    return axis;
  }
  const std::vector<double> multiples = span > 1500 ? std::vector<double>{1}
                                        : span > 10 ? std::vector<double>{1, 2, 5}
                                                    : std::vector<double>{1, 1.5, 2, 3, 5, 7};
  for (auto power = static_cast<int>(std::floor(std::log10(axis.first))); power <= std::log10(axis.last); ++power) {
    for (const double multiple : multiples) axis.ticks.push_back(number_tick(multiple * std::pow(10.0, power)));
  }
  return axis;
}

// Ticks at the first of months, at midnights, or at round times of day: as many as six.
Axis date_axis(double low, double high) {
  constexpr std::int64_t day = 86'400;
  constexpr double most_ticks = 6;
  const double margin = 0.04 * std::max(high - low, 1.0);
  Axis axis{low - margin, high + margin};
  const double rough = (axis.last - axis.first) / most_ticks;
  const auto tick_every = [&](std::int64_t step, const char* pattern, const auto& is_wanted) {
    for (auto time = static_cast<std::int64_t>(std::ceil(axis.first / static_cast<double>(step))) * step;
         static_cast<double>(time) <= axis.last; time += step) {
      if (is_wanted(time)) axis.ticks.push_back({static_cast<double>(time), format_date(time, pattern)});
    }
  };
  for (const std::int64_t step : std::initializer_list<std::int64_t>{1, 5, 15, 60, 300, 900, 3600, 10'800, 21'600, day,
                                                                     2 * day, 7 * day, 14 * day}) {
    if (static_cast<double>(step) < rough * (step >= day ? 1 : 1.2)) continue;
    tick_every(step,
               step >= day  ? "%Y-%m-%d"
               : step >= 60 ? "%b %d %H:%M"
                            : "%H:%M:%S",
               [](std::int64_t) { return true; });
    return axis;
  }
  const auto months = static_cast<std::uint64_t>(std::ceil(rough / (30.5 * day)));
  tick_every(day, "%Y-%m", [&](std::int64_t time) {
    const auto number = [&](const char* pattern) { return parse_unsigned(format_date(time, pattern)).value_or(0); };
    return number("%d") == 1 && (12 * number("%Y") + number("%m") - 1) % months == 0;
  });
  return axis;
}

// A sweep's own values are its best ticks, if their labels keep apart.
void tick_at_values(Axis& axis, const AxisValues& values) {
  constexpr double share_of_a_letter = 0.016;
  std::vector<Mark> ticks;
  for (const double value : values) {
    const Mark tick = number_tick(value);
    if (!ticks.empty()) {
      const double needed =
          share_of_a_letter * (1 + static_cast<double>(tick.label.size() + ticks.back().label.size()) / 2);
      if (axis.share_at(value) - axis.share_at(ticks.back().x) < needed) return;
    }
    ticks.push_back(tick);
  }
  axis.ticks = ticks;
}

// Those that the axis can show.
void add_value(AxisValues& values, double value, bool is_log) {
  if (std::abs(value) < 1e100 && (!is_log || value > 1e-100)) values.insert(value);
}

}  // namespace

double Axis::share_at(double value) const {
  return is_log ? std::log(value / first) / std::log(last / first) : (value - first) / (last - first);
}

Axis variable_axis(const Chart& chart) {
  if (!chart.categories.empty()) {
    Axis axis{static_cast<double>(chart.categories.size()) - 0.5, -0.5};
    for (const std::string& name : chart.categories)
      axis.ticks.push_back({static_cast<double>(axis.ticks.size()), name});
    return axis;
  }
  AxisValues values;
  for (const Series& series : chart.series) {
    for (const Point& point : series.points) add_value(values, point.x, chart.log_x);
  }
  if (values.empty()) values = {1};
  if (chart.is_dated) return date_axis(*values.begin(), *values.rbegin());
  Axis axis = (chart.log_x ? log_axis : linear_axis)(*values.begin(), *values.rbegin());
  tick_at_values(axis, values);
  return axis;
}

Axis measure_axis(const Chart& chart) {
  AxisValues values;
  for (const Series& series : chart.series) {
    for (const Point& point : series.points) {
      for (const double value : {point.low, point.y, point.high}) add_value(values, value, chart.log_y);
    }
  }
  if (chart.reference) add_value(values, *chart.reference, chart.log_y);
  if (values.empty() || (!chart.log_y && values == AxisValues{0})) values.insert(1);
  if (chart.log_y) return log_axis(*values.begin(), *values.rbegin());
  return linear_axis(std::min(*values.begin(), 0.0), std::max(*values.rbegin(), 0.0));
}

}  // namespace ella::detail
