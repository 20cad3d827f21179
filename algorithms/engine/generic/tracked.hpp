// The tracked kernel: one engine for every rule set with a `status`, under async, lockstep and exclusive. It makes the
// rules' own moves and counts each, but keeps counts and statuses, and passes over nodes whose status is 0.
#pragma once

#include <atomic>

#include "ella/algorithms/engine/generic/tracked_launches.hpp"

namespace ella::detail {

/// The part that is the same for all rules: the arrays, and the order of the launches.
class TrackedSolverBase : public StateSolverBase {
 public:
  TrackedSolverBase(const Instance& instance, const SolverOptions& options, const RuleTraits& rules);
  ~TrackedSolverBase() override;

  Outcome run(const Limits& limits) override;

 protected:
  /// What differs from one sweep to the next; see `TrackedSweep`.
  struct SweepMode {
    Deadline deadline{};
    Notice notice = Notice::counts_and_statuses;
    bool is_full_check = false;
  };

  bool is_async() const { return options_.schedule == Schedule::async; }
  bool is_exclusive() const { return options_.schedule == Schedule::exclusive; }

  /// These launch the rules' code; see tracked_launches.hpp. The first four are for rules with counters alone.
  virtual Count find_counted() = 0;
  virtual void pull_counts(Node enough) = 0;
  virtual void push_counts(Count counted) = 0;
  virtual Count thin_out() = 0;
  virtual Count announced_arcs() = 0;
  virtual Sum commit_proposals(Notice notice, Count enabled, Count round) = 0;
  /// These two count the nodes that were enabled, which under async have moved.
  virtual Moves sweep_block(const SweepMode& mode, Node begin, Node end, std::atomic<Count>& active) = 0;
  virtual Moves sweep_wide(const SweepMode& mode) = 0;

  NodeOrderStorage order_;
  Array<Word> counted_;
  Array<Node> counts_;
  Array<std::uint8_t> statuses_;
  Array<std::uint8_t> is_enabled_;
  /// Of `Proposals::Kept`.
  Array<std::uint8_t> proposals_;

 private:
  bool has_counters() const { return counters_ > 0; }
  Moves async_sweep(Deadline deadline);
  Moves check_afresh(Deadline deadline);
  Moves play_round(const Budget& budget);
  Moves sweep(const SweepMode& mode);
  Moves sweep_in_blocks(const SweepMode& mode);
  Count commit(Count enabled, Count round);
  Notice notice_for(Count moves) const;
  bool is_crowded(Count counted) const;
  void rebuild(bool may_cap);
  void forget_statuses();

  std::size_t counters_;
  bool are_counts_capped_ = false;
  /// In the sweep before, which is the best guess at the next.
  Count last_enabled_ = 0;
  Count last_active_ = 0;
};

template <class Rules>
class TrackedSolver final : public TrackedSolverBase {
 public:
  TrackedSolver(const Instance& instance, const SolverOptions& options)
      : TrackedSolverBase(instance, options, traits_of<Rules>()) {}

 private:
  using State = typename Rules::State;
  using Sweep = TrackedSweep<Rules>;

  TrackedCache<Rules> cache() const { return {states_as<State>(), counts_.data(), statuses_.data()}; }
  Sweep make_sweep(const SweepMode& mode) const {
    auto* moves = reinterpret_cast<typename Proposals<Rules>::Kept*>(proposals_.data());
    return {launcher_.network(), cache(),    {moves, is_enabled_.data()}, order_.order(),
            mode.deadline,       is_async(), mode.is_full_check,          mode.notice};
  }

  Count find_counted() override {
    if constexpr (Rules::counters > 0)
      return launcher_.over_words("ella::tracked::find_counted",
                                  FindCounted<Rules>{states_as<State>(), counted_.data()});
    return 0;
  }

  void pull_counts([[maybe_unused]] Node enough) override {
    if constexpr (Rules::counters > 0)
      launcher_.over_all_nodes("ella::tracked::pull_counts", PullCounts<Rules>{launcher_.graph(), cache(), enough});
  }

  void push_counts([[maybe_unused]] Count counted) override {
    if constexpr (Rules::counters > 0)
      launcher_.over_nodes("ella::tracked::push_counts", NodeBits{counted_.data()}, counted,
                           PushCounts<Rules>{launcher_.graph(), cache()});
  }

  Count thin_out() override {
    if constexpr (Rules::counters > 0 && !Rules::has_legitimate_states) {
      return launcher_.over_ranges("ella::tracked::thin_out", nodes(), launcher_.steps_for(nodes() / 4),
                                   ThinOut<Rules>{launcher_.network(), order_.order(), states_as<State>()});
    }
    return 0;
  }

  Count announced_arcs() override {
    return launcher_.over_ranges("ella::tracked::announced_arcs", nodes(), nodes() / 4,
                                 CountAnnouncedArcs<Rules>{make_sweep({})});
  }

  Sum commit_proposals(Notice notice, Count enabled, Count round) override {
    return launcher_.over_nodes("ella::tracked::commit", FlaggedNodes{is_enabled_.data()}, enabled,
                                CommitProposal<Rules>{make_sweep({{}, notice}), is_exclusive(), round});
  }

  // On a copy, and all inlined, so that a store of a byte does not make the compiler reload every pointer.
  [[gnu::flatten]] Moves sweep_block([[maybe_unused]] const SweepMode& mode, [[maybe_unused]] Node begin,
                                     [[maybe_unused]] Node end, [[maybe_unused]] std::atomic<Count>& active) override {
    if constexpr (is_host_backend) return make_sweep(mode).visit_positions(begin, end, active);
    return {};
  }

  Moves sweep_wide(const SweepMode& mode) override {
    return Moves::unpack(
        launcher_.over_nodes_wide("ella::tracked::sweep", AllNodes{nodes()}, make_sweep(mode), order_.order()));
  }
};

}  // namespace ella::detail
