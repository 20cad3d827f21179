#include "ella/inputs/formats/changes/sorted_changes.hpp"

#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <utility>

#include "ella/inputs/base/scratch_folder.hpp"

namespace ella::detail {
namespace {

// The labels follow it.
struct StoredChange {
  Moment time;
  std::uint32_t from_bytes, to_bytes;
  bool is_insertion;
};

[[noreturn]] void fail_in_temporary_file() {
  throw InputError(std::string("sorting the changes needs a temporary file, in TMPDIR: ") + std::strerror(errno));
}

}  // namespace

void SortedChanges::add(ChangeRow change) {
  held_bytes_ += sizeof change + change.from.size() + change.to.size();
  held_.push_back(std::move(change));
  if (held_bytes_ >= run_bytes_) write_run();
}

void SortedChanges::sort_held() {
  std::stable_sort(held_.begin(), held_.end(), [](const ChangeRow& a, const ChangeRow& b) { return a.time < b.time; });
}

void SortedChanges::write_run() {
  // Its folder goes at once, so that nothing is left however the process ends.
  if (!file_) file_.reset(std::fopen(ScratchFolder().file("changes").c_str(), "w+be"));
  if (!file_) fail_in_temporary_file();
  sort_held();
  std::string bytes;
  for (const ChangeRow& change : held_) {
    const StoredChange stored{change.time, static_cast<std::uint32_t>(change.from.size()),
                              static_cast<std::uint32_t>(change.to.size()), change.is_insertion};
    bytes.append(reinterpret_cast<const char*>(&stored), sizeof stored).append(change.from).append(change.to);
  }
  if (std::fwrite(bytes.data(), 1, bytes.size(), file_.get()) != bytes.size() || std::fflush(file_.get()) != 0)
    fail_in_temporary_file();
  const std::uint64_t begin = runs_.empty() ? 0 : runs_.back().end;
  runs_.push_back({begin, begin + bytes.size()});
  held_.clear();
  held_bytes_ = 0;
}

void SortedChanges::take(Run& run, void* destination, std::size_t count) const {
  constexpr std::size_t bytes_at_once = 16384;
  if (run.bytes.size() - run.used < count) {
    run.bytes.erase(0, std::exchange(run.used, 0));
    const std::size_t had = run.bytes.size();
    const std::size_t more = std::min<std::uint64_t>(std::max(count, bytes_at_once), run.end - run.begin);
    run.bytes.resize(had + more);
    if (pread(fileno(file_.get()), &run.bytes[had], more, static_cast<off_t>(run.begin)) != static_cast<ssize_t>(more))
      fail_in_temporary_file();
    run.begin += more;
  }
  run.used += run.bytes.copy(static_cast<char*>(destination), count, run.used);
}

bool SortedChanges::is_later(std::size_t run, std::size_t other) const {
  return std::pair(runs_[run].first.time, run) > std::pair(runs_[other].first.time, other);
}

void SortedChanges::advance(std::size_t index) {
  Run& run = runs_[index];
  if (run.begin == run.end && run.used == run.bytes.size()) return;
  StoredChange stored{};
  take(run, &stored, sizeof stored);
  run.first = {std::string(stored.from_bytes, '\0'), std::string(stored.to_bytes, '\0'), stored.is_insertion,
               stored.time};
  take(run, run.first.from.data(), stored.from_bytes);
  take(run, run.first.to.data(), stored.to_bytes);
  heap_.push_back(index);
  std::push_heap(heap_.begin(), heap_.end(), [&](std::size_t a, std::size_t b) { return is_later(a, b); });
}

bool SortedChanges::next(ChangeRow& change) {
  if (!std::exchange(is_merging_, true)) {
    runs_.empty() ? sort_held() : (write_run(), held_.shrink_to_fit());
    for (std::size_t run = 0; run < runs_.size(); ++run) advance(run);
  }
  if (held_used_ < held_.size()) return change = std::move(held_[held_used_++]), true;
  if (heap_.empty()) return false;
  std::pop_heap(heap_.begin(), heap_.end(), [&](std::size_t a, std::size_t b) { return is_later(a, b); });
  const std::size_t run = heap_.back();
  heap_.pop_back();
  change = std::move(runs_[run].first);
  advance(run);
  return true;
}

}  // namespace ella::detail
