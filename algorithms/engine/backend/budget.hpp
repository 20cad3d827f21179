#pragma once

#include "ella/algorithms/engine/backend/launcher.hpp"

namespace ella::detail {

/// The device's clock less the host's, measured once.
std::uint64_t device_clock_offset();

/// Counts a run's moves and rounds, and ends it at its limits.
class Budget {
 public:
  /// While it lives, it is this thread's run for `stop_if_late`.
  explicit Budget(const Limits& limits);
  Budget(const Budget&) = delete;
  Budget& operator=(const Budget&) = delete;
  ~Budget();

  Deadline host_deadline() const { return {ends_}; }
  Deadline deadline() const { return {ends_ + device_clock_offset()}; }
  const Outcome& outcome() const { return outcome_; }

  /// Records a round or a sweep, which counts if it had a move. False if the run must stop.
  bool spend(Moves moves) {
    if (moves.count > 0) add_pass();
    return add_moves(moves);
  }
  bool spend(Count moves) { return spend(Moves{moves}); }

  /// For the hand-tuned async kernels, whose rounds are their passes over rows, with or without moves.
  void add_pass() { add_rounds(1); }
  void add_rounds(Count rounds) { outcome_.rounds += rounds; }

  /// False if the run must stop.
  bool add_moves(Moves moves) {
    outcome_.moves += moves.count;
    if (outcome_.moves > moves_) {
      outcome_.status = Status::diverged;
    } else if (moves.is_cut_short || now_nanoseconds() > ends_) {
      outcome_.status = Status::timeout;
    }
    return outcome_.status == Status::ok;
  }
  bool add_moves(Count moves) { return add_moves(Moves{moves}); }

 private:
  Count moves_;
  std::uint64_t ends_;
  Outcome outcome_;
  const Budget* outer_;
};

}  // namespace ella::detail
