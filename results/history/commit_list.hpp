// The commits that rows name, and their order.
#pragma once

#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "ella/results/history/history.hpp"

namespace ella::detail {

/// Its ids count in order of first appearance.
class CommitList {
 public:
  /// Throws InputError if the row's `commit_time` is no time.
  CommitId add(const Row& row);
  CommitId add_baseline(const Row& row);

  /// By when they were made, then by their numbers, and then by when they were first run.
  bool is_before(CommitId a, CommitId b) const;
  bool has_own_time(CommitId id) const { return entries_[id].made.has_value(); }

  /// The oldest first. `places` gets the place of each id.
  std::vector<Commit> in_order(std::vector<CommitId>& places) const;

 private:
  struct Entry {
    std::string name;
    std::optional<std::int64_t> made{};
    std::uint64_t number = 0;
    std::string first_timestamp{};
    std::optional<std::int64_t> first_run{};
    /// Of the commits that had it as their baseline, the one that was made or run first.
    std::optional<CommitId> successor{};
  };

  CommitId find_or_add(const std::string& name, const char* column, const std::string& made);
  Commit commit(CommitId id) const;

  std::unordered_map<std::string, CommitId> ids_;
  std::vector<Entry> entries_;
};

}  // namespace ella::detail
