// Results of many commits, taken row by row, since they need not fit in memory.
#pragma once

#include <list>
#include <map>
#include <string>
#include <unordered_map>
#include <vector>

#include "ella/results/case_filter.hpp"
#include "ella/results/history/chain.hpp"
#include "ella/results/history/commit_list.hpp"

namespace ella::detail {

struct LogOptions {
  /// As for `CaseFilter`.
  std::string filter;
  /// As for `on_host`.
  std::string host;
  bool keeps_newest_rows = true;
};

class ResultLog {
 public:
  explicit ResultLog(const Rows& rows, const LogOptions& options = {});
  /// Throws InputError if the filter leaves nothing.
  static ResultLog read(const Names& paths, const LogOptions& options);

  History history() const;
  /// Of each case on each platform, the rows of its newest commit, with the platforms named.
  Rows newest_rows() const;

 private:
  /// Each with its place among all rows.
  using KeptRows = std::list<std::pair<std::size_t, Row>>;
  struct Series {
    std::vector<TimeReading> readings;
    std::vector<RunOutcome> outcomes;
    /// Those that may yet turn out to be the newest, by commit.
    std::map<CommitId, KeptRows> rows;
    /// Those that did not, to be written over. That halves the time for a long history.
    KeptRows spare_rows;
  };
  /// A case and a platform.
  using SeriesKey = std::pair<std::size_t, std::size_t>;

  void add(const Row& row);
  void add_as_it_is(const Row& row);
  void keep_if_newest(Series& series, CommitId commit, const Row& row);
  /// The platforms, completed and named; and for each the first that is the same once completed.
  std::pair<Rows, std::vector<std::size_t>> merged_platforms() const;

  LogOptions options_;
  CaseFilter filter_;
  CommitList commits_;
  Rows cases_, platforms_;
  /// None for a case that the filter leaves out.
  std::unordered_map<std::string, std::optional<std::size_t>> case_ids_;
  std::unordered_map<std::string, std::size_t> platform_ids_;
  std::map<SeriesKey, Series> series_;
  std::size_t row_count_ = 0, rows_without_commit_ = 0;
  Row renamed_;
};

}  // namespace ella::detail
