#pragma once

#include <string>

#include "ella/harness/measure/stopwatch.hpp"

namespace ella::detail {

/// Progress on stderr: one changing line with the time left on a terminal, and plain lines in a log.
class Progress {
 public:
  /// `weight` is the expected cost of all the repetitions, in any unit.
  Progress(std::uint64_t repetitions, double weight, bool is_quiet);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  void show(const std::string& activity);
  void advance(double weight);
  /// A line that stays. A terminal gets only the important ones. A quiet log gets at most ten more, a minute apart.
  void log(const std::string& line, bool is_important);
  /// Before anything else writes to the terminal.
  void clear();

 private:
  bool is_terminal_, is_quiet_;
  std::uint64_t total_;
  std::uint64_t done_ = 0;
  double total_weight_;
  double done_weight_ = 0;
  double shown_at_ = -1;
  double logged_at_ = 0, logged_weight_ = 0;
  Stopwatch watch_;
};

}  // namespace ella::detail
