// Keeps a minimal dominating set without services. From the tallies, a node knows without a look at its row whether it
// must enter or may leave.
#pragma once

#include "ella/algorithms/engine/dynamic/queued_solver.hpp"
#include "ella/algorithms/sdmds/dominators.hpp"

namespace ella::detail {

class DynamicMds : public QueuedSolver {
 public:
  DynamicMds(const RepairContext& context, const Network& network, const SolverOptions& options);

  void note_nodes(Node first) override;
  void note_edges(const EdgeChanges& changes) override;
  void note_faults(const std::vector<Node>& nodes) override;
  Outcome repair(const Limits& limits) override;

 protected:
  /// Node v, which had this tally, has one more dominator.
  virtual void wake_relieved(Node v, Word old_tally);
  /// A member has one neighbour fewer to dominate.
  virtual void wake_lightened(Node member);
  /// Node v has a new neighbour that is no member.
  virtual void note_outsider(Node /*v*/) {}

  KeptTallies<false> kept() const { return {tallies_.data(), private_counts_.data()}; }
  /// A move, which enters or leaves.
  void move(Node i);

  GrowingArray<std::uint8_t> roles_;
  GrowingArray<Word> tallies_;

 private:
  void flip(Node i);
  void gain(Node v, Node member) { wake_relieved(v, kept().change(v, tally_of(member))); }
  void lose(Node v, Node member);
  void note_arc(Node i, Node v, bool is_insertion);

  GrowingArray<Node> private_counts_;
};

}  // namespace ella::detail
