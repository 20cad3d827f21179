#include "ella/algorithms/engine/distributed/halo_exchange.hpp"

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <thread>
#include <utility>

#include "ella/inputs/base/prefetch.hpp"
#include "ella/inputs/base/text/words.hpp"

namespace ella::detail {
namespace {

constexpr std::size_t counter_words = sizeof(RunCounters) / sizeof(std::uint32_t);
constexpr int flag_count = 6;

double delay_from_environment() {
  const char* microseconds = std::getenv("ELLA_MESSAGE_DELAY");
  return microseconds == nullptr ? 0 : 1e-6 * static_cast<double>(parse_count("ELLA_MESSAGE_DELAY", microseconds));
}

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

HaloExchange::HaloExchange(Communicator& communicator, const Part& part, std::size_t width)
    : communicator_(communicator),
      part_(part),
      width_(width),
      outboxes_(part.peers.size()),
      has_finished_step_(static_cast<std::size_t>(communicator.size())),
      most_delay_(communicator.links().latency > 0 ? 0 : delay_from_environment()) {}

void HaloExchange::begin() {
  for (Words& outbox : outboxes_) outbox.clear();
  inbox_.clear();
  entries_ = sent_ = received_ = messages_ = bytes_ = 0;
}

RankOutcome HaloExchange::outcome(Status status, std::uint64_t moves, std::uint64_t rounds, std::uint64_t flags) const {
  if ((flags & RunCounters::is_late) != 0) status = Status::timeout;
  if ((flags & RunCounters::is_over_budget) != 0) status = Status::diverged;
  return {{status, moves, rounds}, static_cast<std::uint32_t>(flags % RunCounters::is_late), messages_, bytes_};
}

void HaloExchange::enqueue(Updates updates) {
  const std::size_t room = Communicator::most_words - counter_words - 1;
  const Offset* offsets = part_.reader_offsets.data();
  const auto node_of = [&](std::size_t k) { return updates.words[k * width_] & Updates::node_mask; };
  const auto enqueue_entry = [&](std::size_t k) {
    const std::uint32_t* entry = updates.words + k * width_;
    for (Offset at = offsets[node_of(k)]; at < offsets[node_of(k) + 1]; ++at, ++entries_) {
      const Part::Reader reader = part_.readers[at];
      Words& outbox = outboxes_[reader.peer];
      outbox.push_back((entry[0] & ~Updates::node_mask) | reader.ghost);
      for (std::size_t word = 1; word < width_; ++word) outbox.push_back(entry[word]);
      if (outbox.size() + width_ <= room) continue;
      send(part_.peers[reader.peer], Kind::updates, {}, std::exchange(outbox, {}));
      outbox.reserve(Communicator::most_words);
    }
  };
  for_each_fetched(0, updates.entries, enqueue_entry, ahead<16>([&](std::size_t k) { prefetch(offsets + node_of(k)); }),
                   ahead<8>([&](std::size_t k) { prefetch(part_.readers.data() + offsets[node_of(k)]); }));
}

void HaloExchange::flush(std::size_t least_entries) {
  for (std::size_t peer = 0; peer < outboxes_.size(); ++peer) {
    if (outboxes_[peer].size() < least_entries * width_) continue;
    // A copy, so that the outbox keeps its room.
    Words entries;
    entries.reserve(outboxes_[peer].size() + 1);
    entries = outboxes_[peer];
    send(part_.peers[peer], Kind::updates, {}, std::move(entries));
    outboxes_[peer].clear();
  }
}

void HaloExchange::send(int rank, Kind kind, const RunCounters& counters, Words entries) {
  if (kind != Kind::updates) {
    entries.resize(entries.size() + counter_words);
    std::memcpy(entries.data() + entries.size() - counter_words, &counters, sizeof counters);
  }
  entries.push_back(static_cast<std::uint32_t>(kind));
  sent_ += kind == Kind::updates ? 1 : 0;
  ++messages_;
  bytes_ += entries.size() * sizeof(std::uint32_t);
  communicator_.send(rank, std::move(entries));
}

Updates HaloExchange::take_inbox() {
  if (std::exchange(is_inbox_taken_, true)) inbox_.clear();
  return {inbox_.data(), inbox_.size() / width_};
}

HaloExchange::Message HaloExchange::open(int sender, const Words& words) {
  Message message{static_cast<Kind>(words.back()), sender};
  const std::size_t size = words.size() - 1 - (message.kind == Kind::updates ? 0 : counter_words);
  if (message.kind != Kind::updates)
    std::memcpy(static_cast<void*>(&message.counters), words.data() + size, sizeof(RunCounters));
  received_ += message.kind == Kind::updates ? 1 : 0;
  if (std::exchange(is_inbox_taken_, false)) inbox_.clear();
  inbox_.insert(inbox_.end(), words.data(), words.data() + size);
  return message;
}

HaloExchange::Message HaloExchange::receive(bool waits) {
  const int sender = next_message(message_, waits);
  return sender < 0 ? Message{} : open(sender, message_);
}

int HaloExchange::next_message(Words& words, bool waits) {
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
  for (std::size_t peer = 0; peer < outboxes_.size(); ++peer) {
    send(part_.peers[peer], Kind::last_of_step, own, outboxes_[peer]);
    outboxes_[peer].clear();
    has_finished_step_[part_.peers[peer]] = false;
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
  while (finished < outboxes_.size()) take(next_message(message_, true), message_);
  return sum;
}

void HaloExchange::exchange() {
  entries_ = 0;
  exchange_with_peers({});
}

// If every rank receives from every other, the counters travel with the updates, and no reduction is needed.
RunCounters HaloExchange::exchange_and_add(RunCounters own) {
  own.sent = std::exchange(entries_, 0);
  const RunCounters near = exchange_with_peers(own);
  if (part_.is_fully_joined) return near;
  Totals totals = {own.moves, own.sent, own.received};
  for (int flag = 0; flag < flag_count; ++flag) totals.push_back(own.flags >> flag & 1);
  totals = communicator_.sum(totals);
  ++messages_;
  bytes_ += totals.size() * sizeof(std::uint64_t);
  RunCounters all{totals[0], totals[1], totals[2]};
  for (int flag = 0; flag < flag_count; ++flag) all.flags |= Word{totals[3 + flag] != 0} << flag;
  return all;
}

}  // namespace ella::detail
