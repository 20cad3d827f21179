// The messages of a run: updates of owned nodes, batched for each rank that has ghosts of them.
#pragma once

#include <deque>

#include "ella/algorithms/engine/distributed/rank_solver.hpp"
#include "ella/algorithms/engine/distributed/updates.hpp"

namespace ella::detail {

/// What ranks add up to learn how the run stands.
struct RunCounters {
  /// Beside those of `Reading`.
  static constexpr std::uint64_t is_late = 16;
  static constexpr std::uint64_t is_over_budget = 32;
  /// This one alone does not end the run.
  static constexpr std::uint64_t has_work_left = 64;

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

  HaloExchange(Communicator& communicator, const Part& part, UpdateFormat format);

  Communicator& communicator() const { return communicator_; }
  /// Forgets what the last run left, and counts from 0.
  void begin();
  /// With the traffic since then.
  RankOutcome outcome(Status status, std::uint64_t moves, std::uint64_t rounds, std::uint64_t flags) const;

  /// Adds the records to each peer's batch, and sends every batch that this fills.
  void enqueue(const RecordsForPeers& records);
  /// Sends the batches that have at least so many entries.
  void flush(std::size_t least_entries = 1);
  /// The entries that have come in since the last call. They stay valid until more come.
  Updates take_inbox() { return inbox_.take(); }

  /// A step of all ranks: each sends what it has to every peer, and waits for all of its own.
  void exchange();
  /// The same, and it begins to add up all ranks' counters. `sent` becomes the number of entries.
  void exchange_and_start_sum(RunCounters own);
  /// Waits for the oldest sum that is under way.
  RunCounters finish_sum();
  std::size_t sums_under_way() const { return known_sums_.size() + reductions_; }
  /// If every rank receives from every other, counters travel with the updates, and no reduction is needed.
  bool are_sums_free() const { return part_.is_fully_joined; }
  /// So many more steps take about as long as a sum, which can therefore be finished without waiting.
  std::size_t steps_to_hide_a_sum() const;

  /// Without steps. Updates go to the inbox. The sender is -1 if nothing has come, and it need not wait.
  Message receive(bool waits);
  void send(int rank, Kind kind, const RunCounters& counters, Words records = {});
  /// Messages with updates.
  std::uint64_t sent() const { return sent_; }
  std::uint64_t received() const { return received_; }

 private:
  struct Batch {
    Words words;
    std::size_t entries = 0;
  };
  struct Arrival {
    int sender;
    Words words;
    double due;
  };

  void enqueue_for(std::size_t peer, Records records);
  void send_batch(std::size_t peer, Kind kind, const RunCounters& counters = {});
  RunCounters exchange_with_peers(const RunCounters& own);
  int next_message(Words& words, bool waits);
  int next_delayed_message(Words& words, bool waits);
  Message open(int sender, const Words& words);

  Communicator& communicator_;
  const Part& part_;
  UpdateFormat format_;
  /// For each rank that is a peer, its place among them.
  std::vector<std::size_t> places_;
  std::vector<Batch> batches_;
  Inbox inbox_;
  Words message_;
  /// From peers that are a step ahead.
  std::deque<Arrival> early_;
  std::vector<bool> has_finished_step_;
  std::deque<RunCounters> known_sums_;
  std::size_t reductions_ = 0;

  /// For tests of termination: the most that a message is held back, in seconds, and those that are.
  double most_delay_;
  std::deque<Arrival> delayed_;
  std::uint64_t delays_drawn_ = 0;

  std::uint64_t entries_ = 0, sent_ = 0, received_ = 0, messages_ = 0, bytes_ = 0;
  double wait_seconds_ = 0;
};

}  // namespace ella::detail
