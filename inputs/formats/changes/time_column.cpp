#include "ella/inputs/formats/changes/time_column.hpp"

#include <fmt/format.h>

#include "ella/inputs/formats/rows/columns.hpp"

namespace ella::detail {
namespace {

constexpr const char* name_the_decimal_mark = "pass --decimal-mark point or --decimal-mark comma";

// As 1.200 and 1,200 may.
bool may_have_thousands(const std::string& time) {
  const std::size_t point = time.find_first_of(".,");
  return point <= 3 && point + 4 == time.size() && time[0] != '0';
}

// As 20200913 is.
bool is_date_without_dashes(const std::string& time) {
  return time.size() == 8 && time >= "19" && time < "21" &&
         is_iso_date(time.substr(0, 4) + "-" + time.substr(4, 2) + "-" + time.substr(6));
}

std::optional<TimeUnit> unit_in_name(const std::string& name) {
  for (const auto& [ending, unit] : {std::pair{"millis", "ms"},
                                     {"milliseconds", "ms"},
                                     {"microseconds", "us"},
                                     {"nanoseconds", "ns"},
                                     {"minute", "min"},
                                     {"minutes", "min"},
                                     {"hour", "h"},
                                     {"hours", "h"},
                                     {"day", "d"},
                                     {"days", "d"},
                                     {"week", "w"},
                                     {"weeks", "w"}}) {
    if (ends_with(name, ending)) return time_unit_named(unit);
  }
  for (const char* unit : {"ms", "us", "ns"}) {
    if (ends_with(name, unit) && (name == unit || names_times(name.substr(0, name.size() - 2))))
      return time_unit_named(unit);
  }
  return std::nullopt;
}

std::optional<std::size_t> column_named_for_times(const SampledRows& rows, const Names& names, const Columns& taken) {
  std::optional<std::size_t> best;
  const auto rank = [&](std::size_t column) {
    return std::pair(!column_holds(rows, column, parse_grouped_moment), !starts_with(names[column], "time"));
  };
  for (std::size_t column = 0; column < names.size(); ++column) {
    if (names_times(names[column]) && !has_column(taken, column) && (!best || rank(column) < rank(*best)))
      best = column;
  }
  return best;
}

}  // namespace

std::optional<TimeCandidate> find_time_column(const SampledRows& rows, const Names& header, const Columns& taken) {
  const Names names = plain_names(header);
  if (const auto named = column_named_for_times(rows, names, taken)) return {{*named, TimeEvidence::name}};
  Columns numbers;  // From the last.
  for (std::size_t column = std::max(usual_width(rows), rows.empty() ? 0 : rows[0].size()); column-- > 0;) {
    const bool is_other = column < names.size() && (names_values(names[column]) || names_an_index(names[column]));
    const bool has_first = !rows.empty() && rows[0].size() > column && parse_grouped_moment(rows[0][column]);
    const bool holds_numbers = column_holds(rows, column, parse_grouped_moment) || (has_first && rows.size() == 2);
    if (!has_column(taken, column) && !is_other && holds_numbers) numbers.push_back(column);
  }
  for (const std::size_t column : numbers) {
    if (column_holds(rows, column, is_calendar_time)) return {{column, TimeEvidence::calendar}};
  }
  if (numbers.empty()) return std::nullopt;
  // A weight may rise by chance, but it has fewer values than the times.
  const auto values = [&](std::size_t column) { return labels_in(rows, column).size(); };
  const std::size_t last = numbers[0];
  for (const std::size_t column : numbers) {
    if (rises(rows, column) && values(column) >= values(last)) return {{column, TimeEvidence::order}};
  }
  for (const std::size_t column : numbers) {
    if (values(column) > 2 * values(last) || (values(last) == 1 && values(column) > 1) || rises(rows, column))
      return {{last, TimeEvidence::place, column}};
  }
  return {{last, TimeEvidence::place}};
}

TimeColumn::TimeColumn(std::size_t column, const SampledRows& rows, const Names& names, char separator,
                       const ChangeOptions& options)
    : columns_{column} {
  find_clock(rows, plain_names(names));
  Names times;
  for (const SampledRow& row : rows) {
    if (row.size() > columns_[0] && parse_grouped_moment(row[columns_[0]])) times.push_back(row[columns_[0]]);
  }
  find_mark_of_thousands(times, separator, options);
  if (!options.window) return;
  window_ = options.window->number;
  if (!options.window->unit) return;
  unit_ = find_unit(times, column < names.size() ? plain_names(names)[column] : "", options);
  window_ = *window_ * options.window->unit->nanoseconds / unit_->nanoseconds;
}

void TimeColumn::find_clock(const SampledRows& rows, const Names& names) {
  const auto has_day = [](const std::string& cell) { return cell.size() == 10 && is_iso_date(cell); };
  if (columns_[0] > 0 && column_holds(rows, columns_[0], is_clock) && column_holds(rows, columns_[0] - 1, has_day))
    --columns_[0];
  if (!column_holds(rows, columns_[0], has_day)) return;
  const std::size_t clock =
      column_holds(rows, columns_[0] + 1, is_clock) ? columns_[0] + 1 : column_named(names, "time").value_or(0);
  if (!column_holds(rows, clock, is_clock)) return;
  columns_.push_back(clock);
  if (column_holds(rows, clock + 1, follows_a_clock)) columns_.push_back(clock + 1);
}

void TimeColumn::find_mark_of_thousands(const Names& times, char separator, const ChangeOptions& options) {
  if (options.decimal_mark != 0) return void(mark_of_thousands_ = options.decimal_mark == '.' ? ',' : '.');
  for (const std::string& time : times) {
    if ((mark_of_thousands_ = sure_mark_of_thousands(time)) != 0) return;
  }
  // Alone, either reading gives the same order. A point is mostly a decimal one, but not where semicolons part cells.
  if (options.window && !times.empty() && std::all_of(times.begin(), times.end(), may_have_thousands) &&
      (times[0].find(',') != std::string::npos || separator == ';'))
    throw InputError(
        fmt::format("a time such as {} may have decimals or thousands; {}", quote(times[0]), name_the_decimal_mark));
}

TimeUnit TimeColumn::find_unit(const Names& times, const std::string& name, const ChangeOptions& options) {
  if (times.empty() || is_iso_date(times[0])) return *time_unit_named("s");
  if (options.time_unit) return *options.time_unit;
  const std::optional<TimeUnit> named = unit_in_name(name);
  const bool are_days = std::all_of(times.begin(), times.end(), is_date_without_dashes);
  if (named && !are_days && (named->nanoseconds < 1e9 || !is_calendar_time(times[0]))) return *named;
  const Moment first = *parse_grouped_moment(times[0]);
  if (are_days || (first >= 1e11 && !is_calendar_time(times[0])) || ends_with(name, "year") ||
      ends_with(name, "month")) {
    throw InputError(
        fmt::format("the window has a unit, and a time such as {} may not be in seconds. Write dates as 2024-01-31, or "
                    "give the window "
                    "as a number alone; for a unit from ns to w, pass --time-unit s or the like",
                    quote(times[0])));
  }
  is_unit_by_size_ = true;
  return unit_by_size(first);
}

std::string TimeColumn::describe() const {
  return fmt::format("the times are in column {}{}", columns_[0] + 1,
                     columns_.size() > 1 ? fmt::format(", with their clock in {}", columns_[1] + 1) : "");
}

std::string TimeColumn::describe_unit() const { return unit_ ? fmt::format("; their unit is {}", unit_->name) : ""; }

// Among times such as 120, a time of 1.200 may be the latest or the first.
void TimeColumn::require_one_meaning_of_points(const std::string& time) {
  const bool is_bare = std::none_of(time.begin(), time.end(), [](char c) { return c == '.' || c == ','; });
  (is_bare ? has_bare_times_ : may_have_thousands(time) ? has_doubtful_times_ : has_decimal_times_) = true;
  if (has_bare_times_ && has_doubtful_times_ && !has_decimal_times_)
    throw InputError(fmt::format("some times are whole, and others such as 1.200 may have a separator of thousands; {}",
                                 name_the_decimal_mark));
}

Moment TimeColumn::read(const Names& cells) {
  if (columns_.size() > 1) joined_ = cells[columns_[0]];
  for (std::size_t k = 1; k < columns_.size(); ++k) joined_.append(" ").append(cells[columns_[k]]);
  const std::string& text = columns_.size() > 1 ? joined_ : cells[columns_[0]];
  const bool has_mark =
      mark_of_thousands_ != 0 && text.find(mark_of_thousands_) != std::string::npos && !is_iso_date(text);
  const std::optional<Moment> time =
      has_mark ? parse_moment(without_thousands(text, mark_of_thousands_).value_or("")) : parse_moment(text);
  if (!time) {
    throw InputError(
        fmt::format("column {} has {}, which is no number or date such as 2024-01-31 13:30 (see --time-column)",
                    columns_[0] + 1, quote(text)));
  }
  if (mark_of_thousands_ == 0) require_one_meaning_of_points(text);
  if (is_unit_by_size_ && unit_by_size(*time).nanoseconds != unit_->nanoseconds) {
    throw InputError(fmt::format(
        "the first time was taken to be in {}, and {} is of another size; if all have that unit, pass --time-unit {}",
        unit_->name, quote(text), unit_->name));
  }
  return *time;
}

}  // namespace ella::detail
