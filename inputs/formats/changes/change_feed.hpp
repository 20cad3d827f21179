// A file of changes as batches of changes of a graph: with labels made nodes, rows in order of time, and old edges
// erased.
#pragma once

#include <exception>

#include "ella/inputs/formats/changes/change_rows.hpp"
#include "ella/inputs/formats/changes/edge_window.hpp"
#include "ella/inputs/formats/changes/sorted_changes.hpp"
#include "ella/inputs/graph/labels.hpp"

namespace ella::detail {

struct FeedOptions {
  ChangeOptions reading{};
  /// In rows.
  std::uint64_t batch = 1;
  /// Whether two modes were asked of the graph too, so that the changes may be in its labels already.
  bool has_two_mode_graph = false;
  std::function<bool()> should_stop = [] { return false; };
  /// Gets a line for the user: before the first batch, how the stream is read.
  std::function<void(const std::string&)> tell = [](const std::string& /*line*/) {};
};

class ChangeFeed {
 public:
  ChangeFeed(std::string path, FeedOptions options);

  /// False at the end. New labels are added to `labels`. Throws InputError if a row of the batch is malformed.
  bool next(Labels& labels, EdgeChanges& batch);
  /// Throws InputError at the line last read.
  [[noreturn]] void fail(const std::string& cause) const { rows_.lines().fail(cause); }

 private:
  /// How a node of two-mode data gets its label.
  enum class Sides { merged, prefixed, numbered_in_turn };

  bool begin(const Labels& labels, ChangeRow& first);
  void choose_sides(const Labels& labels, const ChangeRow& first);
  bool is_file_in_order() const;
  void sort_the_rest(const ChangeRow& first);
  bool next_row(ChangeRow& change);
  Node node_for(const std::string& label, int side, Labels& labels) const;
  std::string label_with_side(const std::string& label, int side) const;

  std::string path_;
  FeedOptions options_;
  ChangeRows rows_;
  bool has_begun_ = false;
  Sides sides_ = Sides::merged;
  std::vector<ChangeRow> pending_;
  Moment latest_ = 0;
  std::optional<EdgeWindow> window_;

  /// For a file that is out of order: its rows, and the fault that ended them.
  std::optional<SortedChanges> sorted_;
  std::exception_ptr fault_;
};

}  // namespace ella::detail
