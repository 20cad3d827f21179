#include "ella/results/history/commit_list.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <tuple>

#include "ella/inputs/base/error.hpp"
#include "ella/results/dates.hpp"

namespace ella::detail {

CommitId CommitList::find_or_add(const std::string& name, const char* column, const std::string& made) {
  const auto [place, is_new] = ids_.try_emplace(name, static_cast<CommitId>(entries_.size()));
  if (is_new) entries_.push_back({name});
  Entry& entry = entries_[place->second];
  if (!entry.made && !made.empty() && !(entry.made = parse_timestamp(made)))
    throw InputError(fmt::format("{} must be a time such as 2026-01-31T18:00:00Z, not {}", column, quote(made)));
  return place->second;
}

CommitId CommitList::add(const Row& row) {
  const CommitId id = find_or_add(row.commit, "commit_time", row.commit_time);
  Entry& entry = entries_[id];
  entry.number = std::max(entry.number, row.commit_number);
  if (!row.timestamp.empty() && (entry.first_timestamp.empty() || row.timestamp < entry.first_timestamp)) {
    entry.first_timestamp = row.timestamp;
    entry.first_run = parse_timestamp(row.timestamp);
  }
  return id;
}

CommitId CommitList::add_baseline(const Row& row) {
  const CommitId own = ids_.at(row.commit);
  const CommitId id = find_or_add(row.baseline_commit, "baseline_commit_time", row.baseline_commit_time);
  std::optional<CommitId>& successor = entries_[id].successor;
  if (!successor || is_before(own, *successor)) successor = own;
  return id;
}

// A baseline of an older release may have no date at all. It then stands just before its first successor.
Commit CommitList::commit(CommitId id) const {
  const auto time_of = [](const Entry& entry) { return entry.made ? entry.made : entry.first_run; };
  const Entry& entry = entries_[id];
  const std::int64_t fallback = entry.successor ? time_of(entries_[*entry.successor]).value_or(1) - 1 : 0;
  return {"", time_of(entry).value_or(fallback), entry.number, entry.made.has_value()};
}

bool CommitList::is_before(CommitId a, CommitId b) const {
  const auto order = [&](CommitId id) {
    const Entry& entry = entries_[id];
    return std::tuple(commit(id).time, entry.number, ends_with(entry.name, "-dirty"),
                      std::string_view(entry.first_timestamp), id);
  };
  return a != b && order(a) < order(b);
}

std::vector<Commit> CommitList::in_order(std::vector<CommitId>& places) const {
  std::vector<CommitId> ids(entries_.size());
  std::iota(ids.begin(), ids.end(), 0);
  std::sort(ids.begin(), ids.end(), [&](CommitId a, CommitId b) { return is_before(a, b); });
  places.resize(ids.size());
  std::vector<Commit> commits;
  for (const CommitId id : ids) {
    places[id] = static_cast<CommitId>(commits.size());
    commits.emplace_back(commit(id)).name = entries_[id].name;
  }
  return commits;
}

}  // namespace ella::detail
