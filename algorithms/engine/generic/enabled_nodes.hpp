// Which nodes are enabled, at a cost that follows the moves and not the size of the graph.
#pragma once

#include <vector>

#include "ella/algorithms/engine/model/rule_model.hpp"

namespace ella::detail {

/// A guard or a status can change only if something that it has read changes, so each state and status lists its
/// readers. Statuses are kept up to date. A guard that may have changed merely becomes a candidate again, unless its
/// node still owes the round a move: then it matters at once whether it has been disabled.
class EnabledNodes {
 public:
  EnabledNodes(const RuleModel& model, const Network& graph, const std::vector<WideState>& states);

  /// Once the deadline has passed, no answer means anything, and no call takes long.
  void begin_run(std::uint64_t deadline);
  bool is_late() const { return is_late_; }
  GuardProbe probe() const;

  /// Every enabled node now owes a move.
  void begin_round();
  std::size_t owing() const { return owing_; }

  /// All enabled nodes, and some others.
  const std::vector<Node>& candidates() const { return candidates_; }
  bool is_candidate(Node i) const { return places_[i] != no_node; }
  /// Whether a candidate is enabled. If not, it ceases to be one, and the last takes its place.
  bool confirm(Node i) { return owes_[i] != 0 || evaluate_guard(i, false); }
  /// Of all candidates, so that only the enabled ones remain.
  void confirm_all();

  void note_step(const std::vector<Node>& movers, const std::vector<Node>& written);

 private:
  /// The guard of node i is the cell i, and its status n + i. An entry is out of date once that has been woken.
  struct Reader {
    Node cell;
    std::uint32_t wakings;
  };
  using Readers = std::vector<Reader>;

  bool evaluate_guard(Node i, bool is_watched_if_enabled);
  /// True if it has changed.
  bool evaluate_status(Node i);
  ReadLog open_log();
  void enlist(Node cell, const ReadLog& log);
  void wake(Readers& readers);
  void wake_guard(Node i);
  void set_candidate(Node i, bool is_one);
  void settle(Node i);

  const RuleModel& model_;
  const Network& graph_;
  const std::vector<WideState>& states_;
  std::vector<std::uint8_t> statuses_, owes_;
  std::vector<Node> candidates_, places_, woken_statuses_, woken_guards_;
  std::vector<std::uint32_t> wakings_;
  /// Of each state, and then of each status.
  std::vector<Readers> readers_;
  /// Those that read too much to list. Every step wakes them.
  Readers far_readers_;
  std::vector<std::uint32_t> read_stamps_;
  std::vector<Node> read_cells_;
  std::uint32_t stamp_ = 0;
  std::size_t owing_ = 0;
  std::uint64_t deadline_ = 0;
  bool is_late_ = false;
};

}  // namespace ella::detail
