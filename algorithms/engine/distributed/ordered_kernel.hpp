// The frame of the hand-tuned kernels across ranks. A sweep visits the owned nodes from the highest down, and a node
// that must wait for a neighbour notes that blocker. `SweepPlan` says when the waiting nodes are swept again, and when
// they join their blockers' wait lists instead.
//
// Visits and releases are launches of their own, so that no node can join a list too late. A rule has
//   width, sweeps                     the words of an update, and how many sweeps make a pass
//   prepare(first, count)             fills the caches of a word of nodes; 0 if they need only the last sweep
//   of_sweep_in_word(word, sweep)
//   visit(i, settled)                 settles i or lets it wait; appends what needs passing on; see `VisitResult`
//   pass_on(entry, ready, outgoing)   for an entry of `settled`
//   finds_updates, find_updates(word, outgoing)   until there are wait lists, in place of that
//   send(i, updates)                  for a node of `outgoing`
//   receive(entry, ready, settled)    and `fetch_for_update` for it
//   has_finish, finish(first, count)  writes the states back; returns the moves that `visit` did not count
#pragma once

#include "ella/algorithms/engine/distributed/ordered_launches.hpp"

namespace ella::detail {

/// `Storage` has the rule's own arrays, and `rule(part)` gives the rule.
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
        ready_("ella::ranks::ready", part_.owned_count()),
        settled_("ella::ranks::settled", part_.nodes()),
        outgoing_("ella::ranks::outgoing", part_.shared_count()),
        updates_("ella::ranks::updates", part_.shared_count(), Rule::width) {}

  std::size_t width() const override { return Rule::width; }
  Words states() const override { return states_.download(part_.nodes()); }

  /// A run that was cut short leaves its lists behind.
  void load(const Words& states) override {
    states_.upload(states.data(), states.size());
    waiting_.empty_all(), storage_.clear();
    ready_.shorten(0), outgoing_.shorten(0);
  }

  void begin(double /*seconds*/) override {
    has_all_sweeps_ = 0 < part_.launcher().over_words("ella::ranks::prepare", PrepareWord<Rule>{make_rule()});
    plan_ = SweepPlan(part_, has_all_sweeps_ ? 0 : Rule::sweeps - 1, Rule::sweeps);
  }

  bool is_silent() const override { return plan_.is_done() && ready_.size() == 0; }

  std::uint64_t work() override {
    std::uint64_t moves = 0;
    for (Count effort = 0; effort < part_.slice() && !is_silent();) {
      const Count passed_over = ready_.size() == 0 ? sweep(plan_.next_stretch()) : 0;
      const Node visits = ready_.size();
      const VisitResult done = visit_ready(visits);
      pass_on();
      if (!plan_.has_wait_lists()) unsearched_work_ += 1 + visits;
      plan_.note_work(passed_over + done.blocked, visits - done.blocked);
      moves += done.moves;
      effort += 1 + visits + passed_over / 8;
    }
    return moves;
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
    part_.over("ella::ranks::release", settled_.size(),
               PassOn<Rule>{make_rule(), settled_.data(), ready_.list(), outgoing_.list()});
    settled_.shorten(0);
  }

  /// A search of all words is cheaper than a list while much settles, and gives the updates in order.
  void find_updates() {
    constexpr Count words_for_a_visit = 8;
    const std::size_t words = part_.launcher().words();
    if (part_.shared_count() == 0) return;
    if (unsearched_work_ == 0 || (words_for_a_visit * unsearched_work_ < words && !is_silent())) return;
    unsearched_work_ = 0;
    part_.over_cheaply("ella::ranks::find_updates", words, FindUpdates<Rule>{make_rule(), outgoing_.list()});
  }

  Updates updates() override {
    if constexpr (Rule::finds_updates) find_updates();
    part_.over_cheaply("ella::ranks::send", outgoing_.size(),
                       SendOutgoing<Rule>{make_rule(), outgoing_.data(), updates_.list()});
    outgoing_.shorten(0);
    return updates_.take();
  }

  void receive(Updates incoming) override {
    plan_.note_updates(incoming.entries);
    if (!plan_.has_wait_lists()) unsearched_work_ += incoming.entries;
    const Updates updates = part_.upload(incoming, Rule::width);
    part_.over("ella::ranks::receive", updates.entries,
               ReceiveUpdates<Rule>{make_rule(), updates, ready_.list(), settled_.list()});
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
                          part_.has_races(),
                          plan_.has_wait_lists(),
                          has_all_sweeps_});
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
  AppendListStorage outgoing_;
  UpdateList updates_;
  SweepPlan plan_;
  bool has_all_sweeps_ = false;
  Count unsearched_work_ = 0;
};

template <class Storage>
std::unique_ptr<RankSolver> construct_ordered(const RankContext& context) {
  return drive_freely(context, std::make_unique<OrderedKernel<Storage>>(context));
}

}  // namespace ella::detail
