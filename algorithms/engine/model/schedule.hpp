// How an algorithm is run, and how that ends.
#pragma once

#include <cstdint>
#include <string>

namespace ella {

/// `sequential` and `native` belong to baselines that are not rule sets: one host thread, or a library's own way.
/// `bulk` is for ranks, and so for the command alone. `central` and `distributed` are seeded daemons on one host
/// thread.
enum class Schedule { async, lockstep, exclusive, stale, sequential, native, bulk, central, distributed };
/// `direct` and `tracked` are the same code for every rule set. `tuned` is the fastest that there is.
enum class Kernel { direct, tuned, tracked };
/// How an async `direct` or `tracked` sweep visits the nodes. `priority` starts from the end that the rules favour.
enum class Order { priority, reverse, shuffled };
enum class Status { ok, invalid, diverged, timeout };

struct Outcome {
  Status status = Status::ok;
  std::uint64_t moves = 0;
  /// Rounds or sweeps that had a move; for a hand-tuned async kernel, its passes over rows.
  std::uint64_t rounds = 0;
};

namespace detail {

inline bool is_seeded_daemon(Schedule schedule) {
  return schedule == Schedule::central || schedule == Schedule::distributed;
}

/// A run that was taken up where `first` stopped.
inline Outcome followed_by(const Outcome& first, const Outcome& rest) {
  return {rest.status, first.moves + rest.moves, first.rounds + rest.rounds};
}

const std::string& name_of(Schedule schedule);
const std::string& name_of(Kernel kernel);
const std::string& name_of(Status status);
const std::string& name_of(Order order);
Schedule parse_schedule(const std::string& name);
Kernel parse_kernel(const std::string& name);
Order parse_order(const std::string& name);

}  // namespace detail
}  // namespace ella
