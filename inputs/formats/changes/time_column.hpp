// Finding a stream's times, and reading them. Errors have the cause alone.
#pragma once

#include "ella/inputs/formats/changes/change_options.hpp"
#include "ella/inputs/formats/rows/header.hpp"

namespace ella::detail {

/// What speaks for a column, from the surest.
enum class TimeEvidence { name, calendar, order, place };

struct TimeCandidate {
  std::size_t column;
  TimeEvidence evidence;
  /// Another column that could as well be the times.
  std::optional<std::size_t> rival{};
};

/// `names` may be empty. `taken` are the columns of the ends and the operations.
std::optional<TimeCandidate> find_time_column(const SampledRows& rows, const Names& names, const Columns& taken);

class TimeColumn {
 public:
  /// Throws InputError if the window depends on what the rows leave open.
  TimeColumn(std::size_t column, const SampledRows& rows, const Names& names, char separator,
             const ChangeOptions& options);

  /// That of the number or the date, and then those of its clock and zone.
  const Columns& columns() const { return columns_; }
  /// In the unit of the times.
  std::optional<Moment> window() const { return window_; }
  std::string describe() const;
  /// A clause to follow that, if the window depends on the unit.
  std::string describe_unit() const;

  /// The row must have the columns.
  Moment read(const Names& cells);

 private:
  void find_clock(const SampledRows& rows, const Names& names);
  void find_mark_of_thousands(const Names& times, char separator, const ChangeOptions& options);
  TimeUnit find_unit(const Names& times, const std::string& name, const ChangeOptions& options);
  void require_one_meaning_of_points(const std::string& time);

  Columns columns_;
  std::string joined_;
  char mark_of_thousands_ = 0;
  std::optional<Moment> window_;
  /// If the window has one.
  std::optional<TimeUnit> unit_;
  bool is_unit_by_size_ = false;
  /// How times have been written: as 120, as 1.200, and with a point that can only be a decimal one.
  bool has_bare_times_ = false, has_doubtful_times_ = false, has_decimal_times_ = false;
};

}  // namespace ella::detail
