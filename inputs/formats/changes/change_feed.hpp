// A file of changes as batches of changes of a graph: with labels made nodes, rows in order of time, and old edges
// erased.
#pragma once

#include <deque>
#include <exception>
#include <unordered_map>

#include "ella/inputs/formats/changes/change_lines.hpp"
#include "ella/inputs/graph/edge_change.hpp"
#include "ella/inputs/graph/labels.hpp"

namespace ella::detail {

struct FeedOptions {
  TimedColumns columns{};
  /// How long an edge of an edge list lives after its last row. For ever, if there is none.
  std::optional<Moment> window{};
  /// In lines.
  std::uint64_t batch = 1;
  std::function<bool()> should_stop = [] { return false; };
};

class ChangeFeed {
 public:
  ChangeFeed(std::string path, FeedOptions options);

  /// False at the end. New labels are added to `labels`. Throws InputError, and adds none, if a line of the batch is
  /// malformed.
  bool next(Labels& labels, EdgeChanges& batch);

  /// What was assumed in reading, or nothing.
  std::string note() const;

 private:
  struct Arrival {
    Moment time;
    Word edge;
  };

  bool next_line(ChangeLine& line);
  bool is_file_in_order() const;
  void read_all_and_sort(const ChangeLine& first);
  Node node_for(const std::string& label, Labels& labels) const;
  void expire(Moment now, EdgeChanges& batch);

  std::string path_;
  FeedOptions options_;
  ChangeLines lines_;
  std::vector<ChangeLine> pending_;
  std::optional<Moment> latest_;

  /// For a file that is out of order: its rows, and the fault that ended them.
  bool was_sorted_ = false;
  std::deque<ChangeLine> sorted_;
  std::exception_ptr fault_;

  /// The rows within the window, and each edge's last.
  std::deque<Arrival> arrivals_;
  std::unordered_map<Word, Moment> last_seen_;
};

}  // namespace ella::detail
