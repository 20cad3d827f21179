#include "ella/algorithms/engine/distributed/halo_exchange.hpp"

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <thread>
#include <utility>

#include "ella/inputs/base/text/words.hpp"

namespace ella::detail {
namespace {

constexpr std::size_t counter_words = sizeof(RunCounters) / sizeof(std::uint32_t);
constexpr int flag_count = 7;

double delay_from_environment() {
  const char* microseconds = std::getenv("ELLA_MESSAGE_DELAY");
  return microseconds == nullptr ? 0 : 1e-6 * static_cast<double>(parse_count("ELLA_MESSAGE_DELAY", microseconds));
}

// Adds the time of its life to a total.
class Waiting {
 public:
  Waiting(const Communicator& clock, double& total) : clock_(clock), total_(total), began_(clock.seconds()) {}
  Waiting(const Waiting&) = delete;
  Waiting& operator=(const Waiting&) = delete;
  ~Waiting() { total_ += clock_.seconds() - began_; }

 private:
  const Communicator& clock_;
  double& total_;
  double began_;
};

}  // namespace

RankPlugin& rank_plugin() {
  static RankPlugin plugin;
  return plugin;
}

void RunCounters::add(const RunCounters& other) {
  moves += other.moves;
  sent += other.sent;
  received += other.received;
  flags |= other.flags;
}

HaloExchange::HaloExchange(Communicator& communicator, const Part& part, UpdateFormat format)
    : communicator_(communicator),
      part_(part),
      format_(format),
      places_(static_cast<std::size_t>(communicator.size())),
      batches_(part.peers.size()),
      inbox_(format),
      has_finished_step_(places_.size()),
      most_delay_(communicator.links().latency > 0 ? 0 : delay_from_environment()) {
  for (std::size_t peer = 0; peer < part.peers.size(); ++peer) places_[part.peers[peer].rank] = peer;
}

void HaloExchange::begin() {
  for (Batch& batch : batches_) batch.words.clear(), batch.entries = 0;
  inbox_.take();
  entries_ = sent_ = received_ = messages_ = bytes_ = 0;
  wait_seconds_ = 0;
}

RankOutcome HaloExchange::outcome(Status status, std::uint64_t moves, std::uint64_t rounds, std::uint64_t flags) const {
  if ((flags & RunCounters::is_late) != 0) status = Status::timeout;
  if ((flags & RunCounters::is_over_budget) != 0) status = Status::diverged;
  return {{status, moves, rounds},
          static_cast<std::uint32_t>(flags % RunCounters::is_late),
          messages_,
          bytes_,
          wait_seconds_};
}

void HaloExchange::enqueue(const RecordsForPeers& records) {
  for (std::size_t peer = 0; peer < records.size(); ++peer) enqueue_for(peer, records[peer]);
}

// A message holds whole records.
void HaloExchange::enqueue_for(std::size_t peer, Records records) {
  constexpr std::size_t room = Communicator::most_words - counter_words - 1;
  Batch& batch = batches_[peer];
  while (records.first != records.last) {
    const std::uint32_t* end = records.first;
    std::size_t entries = 0;
    for (std::size_t used = batch.words.size(); end != records.last;) {
      const std::size_t words = Records::words_in(end, format_);
      if ((used += words) > room) break;
      entries += Records::entries_in(end);
      end += words;
    }
    batch.words.insert(batch.words.end(), std::exchange(records.first, end), end);
    batch.entries += entries;
    entries_ += entries;
    if (end != records.last) send_batch(peer, Kind::updates);
  }
}

void HaloExchange::flush(std::size_t least_entries) {
  for (std::size_t peer = 0; peer < batches_.size(); ++peer) {
    if (batches_[peer].entries >= least_entries) send_batch(peer, Kind::updates);
  }
}

// A copy, so that the batch keeps its room.
void HaloExchange::send_batch(std::size_t peer, Kind kind, const RunCounters& counters) {
  Batch& batch = batches_[peer];
  Words records;
  records.reserve(batch.words.size() + counter_words + 1);
  records = batch.words;
  send(part_.peers[peer].rank, kind, counters, std::move(records));
  batch.words.clear();
  batch.entries = 0;
}

void HaloExchange::send(int rank, Kind kind, const RunCounters& counters, Words records) {
  if (kind != Kind::updates) {
    records.resize(records.size() + counter_words);
    std::memcpy(records.data() + records.size() - counter_words, &counters, sizeof counters);
  }
  records.push_back(static_cast<std::uint32_t>(kind));
  sent_ += kind == Kind::updates ? 1 : 0;
  ++messages_;
  bytes_ += records.size() * sizeof(std::uint32_t);
  communicator_.send(rank, std::move(records));
}

HaloExchange::Message HaloExchange::open(int sender, const Words& words) {
  Message message{static_cast<Kind>(words.back()), sender};
  const std::size_t size = words.size() - 1 - (message.kind == Kind::updates ? 0 : counter_words);
  if (message.kind != Kind::updates)
    std::memcpy(static_cast<void*>(&message.counters), words.data() + size, sizeof(RunCounters));
  received_ += message.kind == Kind::updates ? 1 : 0;
  if (size > 0) inbox_.unpack({words.data(), words.data() + size}, part_.peers[places_[sender]].ghosts.data());
  return message;
}

HaloExchange::Message HaloExchange::receive(bool waits) {
  const int sender = next_message(message_, waits);
  return sender < 0 ? Message{} : open(sender, message_);
}

int HaloExchange::next_message(Words& words, bool waits) {
  std::optional<Waiting> waiting;
  if (waits) waiting.emplace(communicator_, wait_seconds_);
  return most_delay_ > 0 ? next_delayed_message(words, waits) : communicator_.receive(words, waits);
}

// Each message is held back for a seeded time, and behind those from the same rank.
int HaloExchange::next_delayed_message(Words& words, bool waits) {
  do {
    for (int sender = 0; (sender = communicator_.receive(words, waits && delayed_.empty())) >= 0;) {
      const Word draw = mix(static_cast<Word>(communicator_.rank()), ++delays_drawn_);
      double due = communicator_.seconds() + most_delay_ * static_cast<double>(draw % 1024) / 1024;
      for (const Arrival& other : delayed_) due = other.sender == sender ? larger(due, other.due) : due;
      delayed_.push_back({sender, words, due});
    }
    const double now = communicator_.seconds();
    const auto first =
        std::find_if(delayed_.begin(), delayed_.end(), [&](const Arrival& each) { return each.due <= now; });
    if (first != delayed_.end()) {
      const int sender = first->sender;
      words = std::move(first->words);
      delayed_.erase(first);
      return sender;
    }
    std::this_thread::yield();
  } while (waits);
  return -1;
}

// Returns the sum of this rank's counters and its peers'.
RunCounters HaloExchange::exchange_with_peers(const RunCounters& own) {
  for (std::size_t peer = 0; peer < batches_.size(); ++peer) {
    send_batch(peer, Kind::last_of_step, own);
    has_finished_step_[part_.peers[peer].rank] = false;
  }
  RunCounters sum = own;
  std::size_t finished = 0;
  const auto take = [&](int sender, const Words& words) {
    if (has_finished_step_[sender]) return early_.push_back({sender, words, 0});
    const Message message = open(sender, words);
    if (message.kind != Kind::last_of_step) return;
    has_finished_step_[sender] = true;
    sum.add(message.counters);
    ++finished;
  };
  for (const Arrival& arrival : std::exchange(early_, {})) take(arrival.sender, arrival.words);
  while (finished < batches_.size()) take(next_message(message_, true), message_);
  // A message that needs its sender would otherwise keep its receiver waiting for all of this rank's next work.
  const Waiting waiting(communicator_, wait_seconds_);
  communicator_.finish_sends();
  return sum;
}

void HaloExchange::exchange() {
  entries_ = 0;
  exchange_with_peers({});
}

void HaloExchange::exchange_and_start_sum(RunCounters own) {
  own.sent = std::exchange(entries_, 0);
  if (are_sums_free()) return known_sums_.push_back(exchange_with_peers(own));
  Totals totals = {own.moves, own.sent, own.received};
  for (int flag = 0; flag < flag_count; ++flag) totals.push_back(own.flags >> flag & 1);
  ++messages_, ++reductions_;
  bytes_ += totals.size() * sizeof(std::uint64_t);
  communicator_.start_sum(std::move(totals));
  exchange_with_peers({});
}

RunCounters HaloExchange::finish_sum() {
  if (are_sums_free()) {
    const RunCounters all = known_sums_.front();
    known_sums_.pop_front();
    return all;
  }
  const Waiting waiting(communicator_, wait_seconds_);
  const Totals totals = communicator_.finish_sum();
  --reductions_;
  RunCounters all{totals[0], totals[1], totals[2]};
  for (int flag = 0; flag < flag_count; ++flag) all.flags |= Word{totals[3 + flag] != 0} << flag;
  return all;
}

// The step in which it starts hides one of its own.
std::size_t HaloExchange::steps_to_hide_a_sum() const {
  return are_sums_free() ? 0 : static_cast<std::size_t>(communicator_.steps_of_a_sum() - 1);
}

}  // namespace ella::detail
