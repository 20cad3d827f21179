// The ranks of a run, and how they talk. No MPI shows here, so all that stands on this builds without it.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/types.hpp"

namespace ella::detail {

/// All that ranks send each other is made of these.
using Words = std::vector<std::uint32_t>;
using Totals = std::vector<std::uint64_t>;

/// The links of a simulated cluster.
struct Links {
  /// From rank to rank, in seconds.
  double latency = 0;
  /// Of each rank, in bytes a second.
  double bandwidth = 0;
};

/// An error that every rank throws, so that none waits for another and just one reports it.
class AgreedError : public InputError {
 public:
  using InputError::InputError;
};

class Communicator {
 public:
  /// The longest message of `send`. Open MPI sends up to 4 KiB, header and all, through shared memory without waiting
  /// for the receiver, and other transports more.
  static constexpr std::size_t most_words = 1000;

  Communicator() = default;
  Communicator(const Communicator&) = delete;
  Communicator& operator=(const Communicator&) = delete;
  virtual ~Communicator() = default;

  virtual int rank() const = 0;
  virtual int size() const = 0;
  /// How many ranks share this one's machine.
  virtual int ranks_on_host() const = 0;
  /// This one's place among them.
  virtual int rank_on_host() const = 0;
  /// All 0 unless the cluster is simulated.
  virtual Links links() const = 0;
  /// The simulated time, if the cluster is.
  virtual double seconds() const = 0;

  // Every rank must call these, in the same order.
  virtual Totals sum(Totals own) = 0;
  virtual Totals greatest(Totals own) = 0;
  /// Takes a parcel of any size for each rank, and gives the one from each.
  virtual std::vector<Words> all_to_all(std::vector<Words> parcels) = 0;
  /// A sum that goes on while the rank works. Several may be under way, and `finish_sum` waits for the oldest.
  virtual void start_sum(Totals own) = 0;
  virtual Totals finish_sum() = 0;
  // These three go through `all_to_all`, unless a communicator has a better way.
  virtual Words broadcast(const Words& words, int from);
  /// The root gets each rank's words, and the others none.
  virtual std::vector<Words> gather(Words own);
  /// `parcels` counts on the root alone.
  virtual Words scatter(std::vector<Words> parcels);

  /// It does not wait. Messages from one rank to another arrive in order.
  virtual void send(int to, Words message) = 0;
  /// Waits until no message needs this rank's help to arrive. Their receivers must be receiving.
  virtual void finish_sends() {}
  /// Returns the sender; or -1 if nothing has arrived, and it need not wait.
  virtual int receive(Words& message, bool waits) = 0;

  /// Ends all ranks with this exit status, for a fault that they cannot agree on.
  [[noreturn]] virtual void abort(int status) = 0;

  bool is_root() const { return rank() == 0; }
  std::uint64_t sum_of(std::uint64_t own) { return sum({own})[0]; }
  std::uint64_t greatest_of(std::uint64_t own) { return greatest({own})[0]; }
  /// The messages in a row that recursive doubling takes.
  int steps_of_a_sum() const;
  void barrier() { sum_of(0); }
  std::string broadcast_text(const std::string& text, int from = 0);

  /// Runs work that calls no other rank. If it throws on any, all throw AgreedError with the message of the lowest.
  void agree(const std::function<void()>& work);
  /// The same for work that only the root does.
  void on_root(const std::function<void()>& work);
};

/// A communicator of this process alone, which needs no MPI.
std::unique_ptr<Communicator> make_solo_communicator();

}  // namespace ella::detail
