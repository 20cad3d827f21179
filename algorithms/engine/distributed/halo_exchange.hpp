// The messages of a run: updates of owned nodes, batched for each rank that has ghosts of them.
#pragma once

#include <deque>

#include "ella/algorithms/engine/distributed/rank_solver.hpp"

namespace ella::detail {

/// Entries of `width` words. The first word has a local node in its low 30 bits, and the rest is the kernel's own.
struct Updates {
  static constexpr std::uint32_t node_bits = 30;
  static constexpr std::uint32_t node_mask = (1U << node_bits) - 1;

  const std::uint32_t* words = nullptr;
  std::size_t entries = 0;
};

/// What ranks add up to learn how the run stands.
struct RunCounters {
  /// Beside those of `Reading`.
  static constexpr std::uint64_t is_late = 16;
  static constexpr std::uint64_t is_over_budget = 32;

  std::uint64_t moves = 0;
  std::uint64_t sent = 0;
  /// In a step, where all that is sent is received, this is free for any other sum.
  std::uint64_t received = 0;
  /// Any of these ends the run.
  std::uint64_t flags = 0;

  void add(const RunCounters& other);
};

class HaloExchange {
 public:
  /// The last word of a message.
  enum class Kind : std::uint32_t { updates, last_of_step, report, next_wave, end };

  struct Message {
    Kind kind = Kind::updates;
    int sender = -1;
    RunCounters counters{};
  };

  HaloExchange(Communicator& communicator, const Part& part, std::size_t width);

  Communicator& communicator() const { return communicator_; }
  /// Forgets what the last run left, and counts from 0.
  void begin();
  /// With the traffic since then.
  RankOutcome outcome(Status status, std::uint64_t moves, std::uint64_t rounds, std::uint64_t flags) const;

  /// Copies each entry for all of its node's readers, and sends every batch that this fills.
  void enqueue(Updates updates);
  /// Sends the batches that have at least so many entries.
  void flush(std::size_t least_entries = 1);
  /// The entries that have come in since the last call. They stay valid until more come.
  Updates take_inbox();

  /// A step of all ranks: each sends what it has to every peer, and waits for all of its own.
  void exchange();
  /// The same, and returns the sum of all ranks' counters. `sent` becomes the number of entries.
  RunCounters exchange_and_add(RunCounters own);

  /// Without steps. Updates go to the inbox. The sender is -1 if nothing has come, and it need not wait.
  Message receive(bool waits);
  void send(int rank, Kind kind, const RunCounters& counters, Words entries = {});
  /// Messages with updates.
  std::uint64_t sent() const { return sent_; }
  std::uint64_t received() const { return received_; }

 private:
  struct Arrival {
    int sender;
    Words words;
    double due;
  };

  RunCounters exchange_with_peers(const RunCounters& own);
  int next_message(Words& words, bool waits);
  int next_delayed_message(Words& words, bool waits);
  Message open(int sender, const Words& words);

  Communicator& communicator_;
  const Part& part_;
  std::size_t width_;
  std::vector<Words> outboxes_;
  Words inbox_;
  bool is_inbox_taken_ = false;
  Words message_;
  /// From peers that are a step ahead.
  std::deque<Arrival> early_;
  std::vector<bool> has_finished_step_;

  /// For tests of termination: the most that a message is held back, in seconds, and those that are.
  double most_delay_;
  std::deque<Arrival> delayed_;
  std::uint64_t delays_drawn_ = 0;

  std::uint64_t entries_ = 0, sent_ = 0, received_ = 0, messages_ = 0, bytes_ = 0;
};

}  // namespace ella::detail
