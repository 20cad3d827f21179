#include "ella/algorithms/engine/distributed/halo_exchange.hpp"

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <thread>
#include <utility>

#include "ella/inputs/base/text/words.hpp"

namespace ella::detail {
namespace {

constexpr std::size_t tally_words = sizeof(Tally) / sizeof(std::uint32_t);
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

void Tally::add(const Tally& other) {
  moves += other.moves;
  sent += other.sent;
  received += other.received;
  flags |= other.flags;
}

Post::Post(Team& team, const Part& part, std::size_t width)
    : team_(team),
      part_(part),
      width_(width),
      outboxes_(part.peers.size()),
      has_finished_step_(static_cast<std::size_t>(team.size())),
      most_delay_(team.links().latency > 0 ? 0 : delay_from_environment()) {}

void Post::begin() {
  for (Words& outbox : outboxes_) outbox.clear();
  inbox_.clear();
  entries_ = sent_ = received_ = messages_ = bytes_ = 0;
}

RankOutcome Post::outcome(Status status, std::uint64_t moves, std::uint64_t rounds, std::uint64_t flags) const {
  if ((flags & Tally::is_late) != 0) status = Status::timeout;
  if ((flags & Tally::is_over_budget) != 0) status = Status::diverged;
  return {{status, moves, rounds}, static_cast<std::uint32_t>(flags % Tally::is_late), messages_, bytes_};
}

void Post::address(News news) {
  constexpr std::size_t ahead = 8;
  const std::size_t room = Team::most_words - tally_words - 1;
  const Offset* offsets = part_.reader_offsets.data();
  const auto node_of = [&](std::size_t k) { return news.words[k * width_] & News::node_mask; };
  for (std::size_t k = 0; k < news.entries; ++k) {
    if (k + 2 * ahead < news.entries) __builtin_prefetch(offsets + node_of(k + 2 * ahead));
    if (k + ahead < news.entries) __builtin_prefetch(part_.readers.data() + offsets[node_of(k + ahead)]);
    const std::uint32_t* entry = news.words + k * width_;
    for (Offset at = offsets[node_of(k)]; at < offsets[node_of(k) + 1]; ++at, ++entries_) {
      const Part::Reader reader = part_.readers[at];
      Words& outbox = outboxes_[reader.peer];
      outbox.push_back((entry[0] & ~News::node_mask) | reader.copy);
      for (std::size_t word = 1; word < width_; ++word) outbox.push_back(entry[word]);
      if (outbox.size() + width_ <= room) continue;
      send(part_.peers[reader.peer], Kind::news, {}, std::exchange(outbox, {}));
      outbox.reserve(Team::most_words);
    }
  }
}

void Post::flush(std::size_t least_entries) {
  for (std::size_t peer = 0; peer < outboxes_.size(); ++peer) {
    if (outboxes_[peer].size() < least_entries * width_) continue;
    // A copy, so that the outbox keeps its room.
    Words entries;
    entries.reserve(outboxes_[peer].size() + 1);
    entries = outboxes_[peer];
    send(part_.peers[peer], Kind::news, {}, std::move(entries));
    outboxes_[peer].clear();
  }
}

void Post::send(int rank, Kind kind, const Tally& tally, Words entries) {
  if (kind != Kind::news) {
    entries.resize(entries.size() + tally_words);
    std::memcpy(entries.data() + entries.size() - tally_words, &tally, sizeof tally);
  }
  entries.push_back(static_cast<std::uint32_t>(kind));
  sent_ += kind == Kind::news ? 1 : 0;
  ++messages_;
  bytes_ += entries.size() * sizeof(std::uint32_t);
  team_.send(rank, std::move(entries));
}

News Post::take_inbox() {
  if (std::exchange(is_inbox_taken_, true)) inbox_.clear();
  return {inbox_.data(), inbox_.size() / width_};
}

Post::Letter Post::open(int sender, const Words& words) {
  Letter letter{static_cast<Kind>(words.back()), sender};
  const std::size_t size = words.size() - 1 - (letter.kind == Kind::news ? 0 : tally_words);
  if (letter.kind != Kind::news) std::memcpy(static_cast<void*>(&letter.tally), words.data() + size, sizeof(Tally));
  received_ += letter.kind == Kind::news ? 1 : 0;
  if (std::exchange(is_inbox_taken_, false)) inbox_.clear();
  inbox_.insert(inbox_.end(), words.data(), words.data() + size);
  return letter;
}

Post::Letter Post::receive(bool waits) {
  const int sender = next_message(message_, waits);
  return sender < 0 ? Letter{} : open(sender, message_);
}

int Post::next_message(Words& words, bool waits) {
  return most_delay_ > 0 ? next_delayed_message(words, waits) : team_.receive(words, waits);
}

// Each message is held back for a seeded time, and behind those from the same rank.
int Post::next_delayed_message(Words& words, bool waits) {
  do {
    for (int sender = 0; (sender = team_.receive(words, waits && delayed_.empty())) >= 0;) {
      const Word draw = mix(static_cast<Word>(team_.rank()), ++delays_drawn_);
      double due = team_.seconds() + most_delay_ * static_cast<double>(draw % 1024) / 1024;
      for (const Arrival& other : delayed_) due = other.sender == sender ? larger(due, other.due) : due;
      delayed_.push_back({sender, words, due});
    }
    const double now = team_.seconds();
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

// Returns the sum of this rank's tally and its peers'.
Tally Post::swap_with_peers(const Tally& own) {
  for (std::size_t peer = 0; peer < outboxes_.size(); ++peer) {
    send(part_.peers[peer], Kind::last_of_step, own, outboxes_[peer]);
    outboxes_[peer].clear();
    has_finished_step_[part_.peers[peer]] = false;
  }
  Tally sum = own;
  std::size_t finished = 0;
  const auto take = [&](int sender, const Words& words) {
    if (has_finished_step_[sender]) return early_.push_back({sender, words, 0});
    const Letter letter = open(sender, words);
    if (letter.kind != Kind::last_of_step) return;
    has_finished_step_[sender] = true;
    sum.add(letter.tally);
    ++finished;
  };
  for (const Arrival& arrival : std::exchange(early_, {})) take(arrival.sender, arrival.words);
  while (finished < outboxes_.size()) take(next_message(message_, true), message_);
  return sum;
}

void Post::swap() {
  entries_ = 0;
  swap_with_peers({});
}

// If every rank hears from every other, the tallies travel with the news, and no reduction is needed.
Tally Post::swap_and_add(Tally own) {
  own.sent = std::exchange(entries_, 0);
  const Tally near = swap_with_peers(own);
  if (part_.is_fully_joined) return near;
  Totals totals = {own.moves, own.sent, own.received};
  for (int flag = 0; flag < flag_count; ++flag) totals.push_back(own.flags >> flag & 1);
  totals = team_.sum(totals);
  ++messages_;
  bytes_ += totals.size() * sizeof(std::uint64_t);
  Tally all{totals[0], totals[1], totals[2]};
  for (int flag = 0; flag < flag_count; ++flag) all.flags |= Word{totals[3 + flag] != 0} << flag;
  return all;
}

}  // namespace ella::detail
