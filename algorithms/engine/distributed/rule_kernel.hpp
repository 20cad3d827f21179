// The one engine for rule sets across ranks, under all four schedules.
#pragma once

#include "ella/algorithms/engine/distributed/rule_launches.hpp"
#include "ella/algorithms/engine/generic/rule_traits.hpp"

namespace ella::detail {

/// The part that is the same for all rules: the arrays, and the order of the launches.
class RuleKernelBase : public RelaxingKernel, public RoundKernel {
 public:
  RuleKernelBase(const RankContext& context, const RuleTraits& rules);
  ~RuleKernelBase() override;

  UpdateFormat format() const override { return format_; }
  void load(const Words& states) override;
  Words states() const override;
  void begin(double seconds) override;
  std::uint64_t flags() const override { return flags_; }

  bool opens_with_updates() const override { return context_.published != 0; }
  std::uint64_t slice() const override { return part_.slice(); }
  WorkDone work(std::uint64_t visits) override;
  bool is_silent() const override { return quiet_nodes_ >= part_.nodes() || part_.owned_count() == 0; }
  const RecordsForPeers& updates() override { return gather_updates(true); }
  void receive(Updates updates) override;

  std::uint64_t play_round(HaloExchange& halo, std::uint64_t round) override;
  bool may_run_ahead() const override { return rules_.legitimacy == nullptr; }
  void end_round(HaloExchange& halo) override;
  std::optional<bool> is_legitimate() const override;

  /// These launch the rules' code.
  virtual void count_neighbours() = 0;
  virtual SweepResult sweep(Node low, Node limit) = 0;
  virtual Count commit(Node proposals, bool is_exclusive, Count round) = 0;
  virtual void send(Node dirty, bool renews_summaries) = 0;
  virtual void apply(Updates updates) = 0;

  void reset_sets() const;
  void mark_proposers(Node proposals, std::uint8_t flag) const;
  void clear_dirty(Node dirty) const;

 protected:
  bool is_in_rounds() const {
    return context_.options.schedule == Schedule::lockstep || context_.options.schedule == Schedule::exclusive;
  }

  RankContext context_;
  DevicePart part_;
  PartViewStorage view_;
  UpdateFormat format_;
  Array<std::uint8_t> state_bytes_;
  Array<std::uint32_t> sent_states_;
  Array<Node> counts_;
  Array<std::uint8_t> statuses_;
  Array<std::uint32_t> summaries_;
  Array<std::uint8_t> is_enabled_;
  Array<Word> due_;
  Array<Word> dirty_;
  AppendListStorage dirty_list_;
  AppendListStorage proposals_;
  OutboxStorage outbox_;
  Deadline deadline_;

 private:
  /// The next stretch of the sweep, for about so many visits.
  SweepResult sweep_on(Node visits);
  const RecordsForPeers& gather_updates(bool renews_summaries);
  void exchange_summaries(HaloExchange& halo);

  RuleTraits rules_;
  std::uint32_t flags_ = 0;
  /// How far the sweep has come, and how many nodes it has passed since anything changed.
  Node position_ = 0;
  Offset quiet_nodes_ = 0;
  /// Those that have begun. Each round has one.
  Count sweeps_ = 0;
};

template <class Rules>
class RuleKernel final : public RuleKernelBase {
 public:
  explicit RuleKernel(const RankContext& context) : RuleKernelBase(context, traits_of<Rules>()) {}

  void count_neighbours() override {
    if constexpr (Rules::counters > 0)
      part_.over("ella::ranks::count", part_.nodes(), CountNeighbours<Rules>{make_sweep()});
  }
  SweepResult sweep(Node low, Node limit) override {
    return SweepResult::unpack(
        part_.over("ella::ranks::sweep", limit - low, SweepStretch<Rules>{make_sweep(), low, limit}));
  }
  Count commit(Node proposals, bool is_exclusive, Count round) override {
    return part_.over("ella::ranks::commit", proposals, CommitEntries<Rules>{make_sweep(), is_exclusive, round});
  }
  void send(Node dirty, bool renews_summaries) override {
    part_.over("ella::ranks::send", dirty, SendDirty<Rules>{make_sweep(), outbox_.outbox(), renews_summaries});
  }
  void apply(Updates updates) override {
    part_.over("ella::ranks::receive", updates.entries, ApplyUpdates<Rules>{make_sweep(), updates, format_.width()});
  }

 private:
  using State = typename Rules::State;

  RuleSweep<Rules> make_sweep() const {
    const PartView& view = view_.view();
    const TrackedCache<Rules, RankAccess> cache{
        reinterpret_cast<State*>(state_bytes_.data()), counts_.data(), statuses_.data(), {{}, part_.has_races()}};
    return {view,
            {cache, view.locate, part_.owned(), summaries_.data(), context_.published},
            view_.ids(),
            part_.shared(),
            {due_.data()},
            {dirty_.data()},
            dirty_list_.list(),
            sent_states_.data(),
            is_enabled_.data(),
            is_in_rounds() ? proposals_.list() : AppendList{nullptr, nullptr, 2},
            deadline_,
            context_.options.kernel == Kernel::direct};
  }
};

/// Under the context's schedule.
std::unique_ptr<RankSolver> drive_rules(const RankContext& context, std::unique_ptr<RuleKernelBase> kernel);

}  // namespace ella::detail
