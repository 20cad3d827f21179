#include "ella/inputs/formats/changes/change_feed.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/memory.hpp"

namespace ella::detail {
namespace {

void require_room_for_lines(const std::string& what, std::size_t count) {
  if (count % 65536 == 0) require_memory(what, 3.0 * sizeof(ChangeLine) * static_cast<double>(count));
}

}  // namespace

ChangeFeed::ChangeFeed(std::string path, FeedOptions options)
    : path_(std::move(path)), options_(std::move(options)), lines_(path_, options_.columns, options_.should_stop) {}

bool ChangeFeed::next(Labels& labels, EdgeChanges& batch) {
  pending_.clear();
  for (ChangeLine line; pending_.size() < options_.batch && next_line(line);) {
    pending_.push_back(std::move(line));
    require_room_for_lines("a batch of this size", pending_.size());
  }
  batch.clear();
  for (const ChangeLine& line : pending_) {
    const Node from = node_for(line.from, labels);
    const Node to = node_for(line.to, labels);
    if (options_.window) expire(line.time, batch);
    batch.push_back({from, to, line.is_insertion});
    if (!options_.window || from == to) continue;
    const Word edge = Word{smaller(from, to)} << 32 | larger(from, to);
    arrivals_.push_back({line.time, edge});
    last_seen_[edge] = line.time;
  }
  return !pending_.empty();
}

Node ChangeFeed::node_for(const std::string& label, Labels& labels) const {
  const bool had_numbers = labels.size() > 0 && !labels.is_text();
  const Node node = labels.find_or_add(label);
  if (had_numbers && labels.is_text())
    fmt::print(stderr, "{}: the new node {} is text, where all labels were numbers\n", lines_.lines().name(),
               quote(label));
  return node;
}

void ChangeFeed::expire(Moment now, EdgeChanges& batch) {
  for (; !arrivals_.empty() && arrivals_.front().time + *options_.window <= now; arrivals_.pop_front()) {
    const auto [time, edge] = arrivals_.front();
    const auto last = last_seen_.find(edge);
    if (last == last_seen_.end() || last->second != time) continue;
    last_seen_.erase(last);
    batch.push_back({static_cast<Node>(edge >> 32), static_cast<Node>(edge), false});
  }
}

bool ChangeFeed::next_line(ChangeLine& line) {
  if (!was_sorted_) {
    if (!lines_.next(line)) return false;
    if (options_.window && !lines_.has_times())
      lines_.lines().fail("--window needs an edge list with a column of times, and this line has a sign instead");
    const bool is_first = !latest_;
    if (!is_first && line.time < *latest_) {
      lines_.lines().fail(fmt::format(
          "the time in column {} goes back. Sort the rows by it, or give them in a file, which ella can sort",
          lines_.time_column()));
    }
    latest_ = line.time;
    if (!is_first || !lines_.has_times() || !lines_.lines().can_be_read_twice() || is_file_in_order()) return true;
    read_all_and_sort(line);
  }
  if (sorted_.empty() && fault_) std::rethrow_exception(fault_);
  if (sorted_.empty() || options_.should_stop()) return false;
  line = std::move(sorted_.front());
  sorted_.pop_front();
  return true;
}

// A file that is in order is never held in memory. Only the rows before a malformed one count.
bool ChangeFeed::is_file_in_order() const {
  ChangeLines again(path_, options_.columns, options_.should_stop);
  try {
    std::optional<Moment> before;
    for (ChangeLine line; again.next(line); before = line.time) {
      if (before && line.time < *before) return false;
    }
  } catch (const InputError&) {
    return true;  // The second reading reports it, when it gets there.
  }
  return true;
}

void ChangeFeed::read_all_and_sort(const ChangeLine& first) {
  was_sorted_ = true;
  sorted_.push_back(first);
  for (ChangeLine line;; require_room_for_lines("sorting " + path_ + " by time", sorted_.size())) {
    try {
      if (!lines_.next(line)) break;
    } catch (const InputError&) {
      fault_ = std::current_exception();
      break;
    }
    sorted_.push_back(line);
  }
  std::stable_sort(sorted_.begin(), sorted_.end(),
                   [](const ChangeLine& a, const ChangeLine& b) { return a.time < b.time; });
}

std::string ChangeFeed::note() const {
  if (!lines_.has_times()) return "";
  return fmt::format("{}: the times are in column {}{}", lines_.lines().name(), lines_.time_column(),
                     was_sorted_ ? "; the rows were sorted by them" : "");
}

}  // namespace ella::detail
