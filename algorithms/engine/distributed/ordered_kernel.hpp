// The frame of the hand-tuned kernels across ranks. A sweep visits the owned nodes from the highest down, and a node
// that must wait for a neighbour notes that blocker. `SweepPlan` says when the waiting nodes are swept again, and when
// they join their blockers' wait lists instead.
//
// Visits and releases are launches of their own, so that no node can join a list too late. A rule has
//   format, sweeps                    its updates, and how many sweeps make a pass
//   prepare(first, count)             fills the caches of a word of nodes; 0 if they have the clean start, which needs
//                                     only the last sweep
//   of_sweep_in_word(word, sweep)
//   visit(i, settled)                 settles i or lets it wait; appends what needs passing on; see `VisitResult`
//   post_swept(word, sweep)           posts what has settled in a word that a sweep has just passed
//   pass_on(entry, ready)             for an entry of `settled`
//   receive(entry, ready, settled)    and `fetch_for_update` for it; 1 for an update that the opening waits for
//   finish(first, count)              writes the states back; returns the moves that `visit` did not count
// and `OrderedRule` has the defaults.
#pragma once

#include "ella/algorithms/engine/distributed/ordered_launches.hpp"

namespace ella::detail {

/// `Storage` has the rule's own arrays, and `rule(part)` gives the rule. With `has_opening`, its `open(device, rule)`
/// posts every shared node, and no sweep begins until all ghosts have been heard of.
template <class Storage>
class OrderedKernel : public RelaxingKernel {
 public:
  using Rule = typename Storage::Rule;

  explicit OrderedKernel(const RankContext& context)
      : part_(context),
        storage_(context),
        states_("ella::ranks::states", part_.nodes()),
        marks_("ella::ranks::marks", padded(part_.nodes())),
        waiting_(part_.launcher(), WaitListStorage::Use::in_phases),
        open_("ella::ranks::open", words_for(part_.nodes())),
        ready_("ella::ranks::ready", part_.nodes()),
        settled_("ella::ranks::settled", part_.nodes()),
        outbox_(context.part, part_, Rule::format),
        lacks_rows_(context.part.depth < Rule::depth && part_.owned_count() < part_.nodes()) {}

  UpdateFormat format() const override { return Rule::format; }
  std::uint64_t flags() const override { return lacks_rows_ ? Reading::farther : 0; }
  Words states() const override { return states_.download(part_.nodes()); }

  /// A run that was cut short leaves its lists behind.
  void load(const Words& states) override {
    states_.upload(states.data(), states.size());
    waiting_.empty_all(), storage_.clear(), outbox_.clear();
    ready_.shorten(0);
  }

  void begin(double /*seconds*/) override {
    has_dirty_start_ = 0 < part_.launcher().over_words("ella::ranks::prepare", PrepareWord<Rule>{make_rule()});
    plan_ = SweepPlan(part_, has_dirty_start_ ? 0 : Rule::sweeps - 1, Rule::sweeps);
    if constexpr (Rule::has_opening) {
      storage_.open(part_, make_rule());
      unheard_ghosts_ = part_.nodes() - part_.owned_count();
    }
  }

  bool opens_with_updates() const override { return Rule::has_opening; }
  bool is_silent() const override { return unheard_ghosts_ > 0 || (plan_.is_done() && ready_.size() == 0); }
  std::uint64_t slice() const override { return part_.slice(); }

  WorkDone work(std::uint64_t visits) override {
    WorkDone all;
    while (all.visits < visits && !is_silent()) {
      const std::optional<Stretch> stretch =
          ready_.size() == 0 ? std::optional(plan_.next_stretch(visits)) : std::nullopt;
      const Count passed_over = stretch ? sweep(*stretch) : 0;
      const Node ready = ready_.size();
      const VisitResult done = visit_ready(ready);
      pass_on();
      if (stretch) post_swept(*stretch);
      plan_.note_work(passed_over, done.blocked, ready - done.blocked);
      all.moves += done.moves;
      all.visits += 1 + ready + passed_over / 8;
    }
    return all;
  }

  /// Makes the due nodes of a stretch ready, and returns how many others wait there.
  Count sweep(const Stretch& stretch) {
    const std::size_t words = stretch.last_word - stretch.first_word;
    return part_.launcher().over_long_ranges("ella::ranks::sweep", words, 64 * words,
                                             FindDue<Rule>{make_rule(), stretch, ready_.list()});
  }

  VisitResult visit_ready(Node count) {
    const Count sum =
        part_.over("ella::ranks::visit", count, VisitReady<Rule>{make_rule(), ready_.data(), settled_.list()});
    ready_.shorten(0);
    return VisitResult::unpack(sum);
  }

  void pass_on() {
    part_.over("ella::ranks::release", settled_.size(), PassOn<Rule>{make_rule(), settled_.data(), ready_.list()});
    settled_.shorten(0);
  }

  void post_swept(const Stretch& stretch) {
    if (part_.shared_count() == 0) return;
    part_.over_cheaply("ella::ranks::post", stretch.last_word - stretch.first_word,
                       PostSwept<Rule>{make_rule(), stretch});
  }

  const RecordsForPeers& updates() override { return outbox_.pack(states_.data()); }

  void receive(Updates incoming) override {
    plan_.note_updates(incoming.entries);
    const Updates updates = part_.upload(incoming, Rule::format.width());
    const Sum heard = part_.over("ella::ranks::receive", updates.entries,
                                 ReceiveUpdates<Rule>{make_rule(), updates, ready_.list(), settled_.list()});
    if (unheard_ghosts_ > 0) unheard_ghosts_ -= heard;
    pass_on();
  }

  std::uint64_t finish() override {
    if constexpr (Rule::has_finish)
      return part_.launcher().over_words("ella::ranks::finish", FinishWord<Rule>{make_rule()});
    return 0;
  }

 private:
  Rule make_rule() const {
    return storage_.rule({part_.launcher().graph(),
                          part_.owned(),
                          part_.shared(),
                          {open_.data()},
                          states_.data(),
                          marks_.data(),
                          waiting_.lists(),
                          outbox_.outbox(),
                          part_.has_races(),
                          plan_.has_wait_lists(),
                          has_dirty_start_,
                          plan_.expects_blockers()});
  }

  DevicePart part_;
  Storage storage_;
  Array<Value> states_;
  Array<std::uint8_t> marks_;
  WaitListStorage waiting_;
  Array<Word> open_;
  /// The nodes to visit.
  AppendListStorage ready_;
  AppendListStorage settled_;
  OutboxStorage outbox_;
  SweepPlan plan_;
  bool lacks_rows_;
  bool has_dirty_start_ = false;
  Count unheard_ghosts_ = 0;
};

template <class Storage>
std::unique_ptr<RankSolver> construct_ordered(const RankContext& context) {
  return drive_freely(context, std::make_unique<OrderedKernel<Storage>>(context));
}

}  // namespace ella::detail
