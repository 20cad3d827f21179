// The lines of a file of changes: `+ u v` and `- u v`, or an edge list with a column of times.
#pragma once

#include <array>

#include "ella/inputs/base/text/live_lines.hpp"
#include "ella/inputs/base/text/words.hpp"
#include "ella/inputs/formats/changes/moments.hpp"

namespace ella::detail {

struct ChangeLine {
  std::string from;
  std::string to;
  bool is_insertion = true;
  /// In an edge list.
  Moment time = 0;
};

/// Of an edge list, by name or by number from 1. What is empty is found.
struct TimedColumns {
  Names ends{};
  std::string time{};
};

class ChangeLines {
 public:
  ChangeLines(const std::string& path, TimedColumns columns, std::function<bool()> should_stop)
      : lines_(path, std::move(should_stop)), asked_(std::move(columns)) {}

  /// Throws InputError with the line and the cause.
  bool next(ChangeLine& change);

  /// These are known once a line has been read.
  bool has_times() const { return form_ == Form::timed; }
  /// From 1.
  std::size_t time_column() const { return columns_[2] + 1; }
  const LiveLines& lines() const { return lines_; }

 private:
  enum class Form { unknown, signs, signs_in_columns, timed };

  /// False if the line is a header.
  bool find_form(std::string_view line);
  bool find_columns();
  /// From a header, whose column `taken` is neither.
  void find_ends(std::size_t taken, bool has_names);
  void split(std::string_view line, char separator);
  void read_signed(std::string_view line, ChangeLine& change);
  void read_signed_columns(std::string_view line, ChangeLine& change);
  void split_row(std::string_view line);
  void require_unambiguous(const std::string& time);
  void read_timed(std::string_view line, ChangeLine& change);
  std::string label_in(std::size_t column) const;

  LiveLines lines_;
  TimedColumns asked_;
  Form form_ = Form::unknown;
  char separator_ = ' ';
  /// The two ends and the time or the sign, and how many there are in all.
  std::array<std::size_t, 3> columns_{};
  std::size_t width_ = 0;
  Names cells_;
  /// How times have been written: as 120, as 1.200, and with a point that can only be a decimal one.
  bool has_bare_times_ = false;
  bool has_doubtful_times_ = false;
  bool has_decimal_times_ = false;
};

}  // namespace ella::detail
