// The steps that a daemon with fresh reads can take on one small graph, with every outcome of the dice.
#pragma once

#include "ella/harness/check/visited_states.hpp"

namespace ella::detail {

struct Transition {
  Packed to;
  NodeSet movers;
};
/// It begins with a transition that has no movers.
using Path = std::vector<Transition>;

class Transitions {
 public:
  Transitions(const RuleModel& model, const SmallInstance& instance, Daemon daemon);

  /// Appends the steps from a state, and returns its enabled nodes. Those with the same movers differ by the dice
  /// alone.
  NodeSet expand(Packed state, std::vector<Transition>& steps);
  std::vector<Transition> successors(Packed state);
  /// In the state that was expanded last: each node's move with its k-th outcome, or its last. Empty once none has so
  /// many.
  const std::vector<Move<WideState>>& moves_with_outcome(std::size_t k);

  /// Valid until the next call of any member.
  const GlobalState& unpack(Packed state);
  bool is_legitimate(Packed state);
  std::vector<TraceStep> describe(const Path& path);
  /// A state that a move has led to and that the rules do not declare, in words; or nothing.
  std::string describe_undeclared() const;

  const Network& graph() const { return graph_; }
  const std::vector<GlobalState>& domains() const { return domains_; }
  Packing& packing() { return packing_; }

 private:
  void find_outcomes(Node i, bool looks_twice);
  /// The bits of a packed state that a move replaces, and what with.
  std::pair<Packed, Packed> effect_of(Node i, const Move<WideState>& move);

  const RuleModel& model_;
  Network graph_;
  Daemon daemon_;
  std::vector<GlobalState> domains_;
  Packing packing_;
  GlobalState state_;
  /// Each node's distinct moves; none if it is not enabled.
  std::vector<std::vector<Move<WideState>>> outcomes_;
  std::vector<Move<WideState>> moves_;
  std::uint64_t expansions_ = 0;
};

/// For a step that gave another result when it was tried again.
[[noreturn]] void refuse_nondeterminism(const std::string& sign);

}  // namespace ella::detail
