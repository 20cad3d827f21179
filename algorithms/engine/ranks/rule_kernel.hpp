// The one engine for rule sets across ranks, under all four schedules.
#pragma once

#include "ella/algorithms/engine/ranks/rule_sweep.hpp"

namespace ella::detail {

/// The part that is the same for all rules: the arrays, and the order of the launches.
class RuleKernelBase : public RelaxingKernel, public RoundKernel {
 public:
  RuleKernelBase(const RankContext& context, std::size_t counters, bool favours_high_ids);

  std::size_t width() const override { return width_; }
  void begin(double seconds) override;
  std::uint64_t flags() const override { return flags_; }

  bool opens_with_news() const override { return context_.published != 0; }
  std::uint64_t work() override;
  bool is_silent() const override { return quiet_nodes_ >= part_.nodes() || part_.owned_count() == 0; }
  News news() override { return gather_news(true); }
  void hear(News news) override;

  std::uint64_t play_round(Post& post, std::uint64_t round) override;
  void end_round(Post& post) override;

  /// These launch the rules' code. The first returns the flags that the run begins with.
  virtual std::uint32_t fill_caches() = 0;
  virtual Count sweep(Node low, Node limit) = 0;
  virtual Count commit(Node proposals, bool is_exclusive, Count round) = 0;
  virtual void tell(Node dirty, bool renews_summaries) = 0;
  virtual void apply(News news) = 0;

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
  std::size_t width_;
  Array<Node> counts_;
  Array<std::uint8_t> statuses_;
  Array<std::uint32_t> summaries_;
  Array<std::uint8_t> is_enabled_;
  Array<Word> due_;
  Array<Word> dirty_;
  ListStorage dirty_list_;
  ListStorage proposals_;
  ListStorage news_;
  Deadline deadline_;

 private:
  /// The next stretch of the sweep.
  Count sweep_on();
  News gather_news(bool renews_summaries);
  void swap_summaries(Post& post);

  bool favours_high_ids_;
  std::uint32_t flags_ = 0;
  /// How far the sweep has come, and how many nodes it has passed since anything changed.
  Node position_ = 0;
  Offset quiet_nodes_ = 0;
};

template <class Rules>
class RuleKernel : public RuleKernelBase {
 public:
  using State = typename Rules::State;
  using Sweep = RuleSweep<Rules>;

  explicit RuleKernel(const RankContext& context)
      : RuleKernelBase(context, Rules::counters, Rules::favours_high_ids),
        states_("ella::ranks::states", part_.nodes()),
        told_states_("ella::ranks::told", part_.nodes()) {}

  void load(const Words& states) override {
    const std::vector<State> narrow(states.begin(), states.end());
    states_.upload(narrow.data(), narrow.size());
    told_states_.upload(narrow.data(), narrow.size());
  }
  Words states() const override {
    const std::vector<State> narrow = states_.download(part_.nodes());
    return {narrow.begin(), narrow.end()};
  }

  std::optional<bool> is_legitimate() const override {
    if constexpr (Rules::has_legitimate_states) {
      if (flags() != 0) return false;
      const std::vector<State> states = states_.download(part_.nodes());
      const Instance& all = context_.instance;
      return Rules::is_legitimate(
          RuleView<Rules, LiveReads<State>>(kernel_network(all.network(), all.host_rows()), {states.data()}));
    } else {
      return std::nullopt;
    }
  }

  std::uint32_t fill_caches() override {
    const Sweep pass = make_sweep();
    if (Rules::counters > 0) {
      part_.over(
          "ella::ranks::count", part_.nodes(), KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
            for (auto i = static_cast<Node>(begin); i < end; ++i) {
              const State state = pass.cache.states[i];
              if (!Rules::is_counted(state)) continue;
              const Neighbours row = pass.graph.local.neighbours(i);
              for (Node k = 0; k < row.size(); ++k)
                pass.recount(pass.ids[i], 0, state, row[k], pass.graph.in_ids(row)[k]);
            }
            return Count{0};
          });
    }
    const bool lacks_nodes = context_.team.size() > 1 && context_.part.depth != Part::everything;
    return Rules::has_legitimate_states && lacks_nodes ? Reading::anywhere : 0;
  }

  Count sweep(Node low, Node limit) override {
    const Sweep pass = make_sweep();
    return part_.over(
        "ella::ranks::sweep", limit - low, KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
          const Sweep local = pass;  // A store of a byte could alias what the lambda holds.
          const auto first = static_cast<Node>(Rules::favours_high_ids ? limit - end : low + begin);
          return local.sweep(first, first + static_cast<Node>(end - begin));
        });
  }

  Count commit(Node proposals, bool is_exclusive, Count round) override {
    const Sweep pass = make_sweep();
    return part_.over(
        "ella::ranks::commit", proposals, KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
          const auto view = pass.make_view();
          Appender dirtied(pass.dirty_list);
          Count moves = 0;
          for (std::size_t k = begin; k < end; ++k) {
            const std::uint32_t* entry = pass.proposals.words + 2 * k;
            if (k + 4 < end) prefetch_row(pass.graph.local, entry[8]);
            if (is_exclusive && !pass.holds_highest_ticket(entry[0], round)) continue;
            pass.move(view, entry[0], static_cast<State>(entry[1]), dirtied);
            ++moves;
          }
          return moves;
        });
  }

  void tell(Node dirty, bool renews_summaries) override {
    const Sweep pass = make_sweep();
    const EntryList list = news_.list();
    part_.over(
        "ella::ranks::tell", dirty, KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
          const auto view = pass.make_view();
          Appender news(list);
          for (std::size_t k = begin; k < end; ++k) pass.tell(view, pass.dirty_list.words[k], renews_summaries, news);
          if (view.has_expired()) pass.graph.locate.raise(Tally::is_late);
          return Count{0};
        });
  }

  void apply(News news) override {
    const Sweep pass = make_sweep();
    const std::size_t words = width_;
    part_.over(
        "ella::ranks::hear", news.entries, KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
          const auto view = pass.make_view();
          Appender dirtied(pass.dirty_list);
          for (std::size_t k = begin; k < end; ++k) {
            if (k + 8 < end) prefetch(pass.graph.local.offset_address(news.words[(k + 8) * words]));
            if (k + 4 < end) prefetch_row(pass.graph.local, news.words[(k + 4) * words]);
            pass.hear(view, news.words + k * words, words == 3, dirtied);
          }
          return Count{0};
        });
  }

 private:
  Sweep make_sweep() const {
    const PartView& view = view_.view();
    return {view,
            {view.locate, part_.owned(), states_.data(), counts_.data(), statuses_.data(), summaries_.data(),
             context_.published},
            view_.ids(),
            part_.shared(),
            {due_.data()},
            {dirty_.data()},
            dirty_list_.list(),
            told_states_.data(),
            is_enabled_.data(),
            is_in_rounds() ? proposals_.list() : EntryList{nullptr, nullptr, 2},
            deadline_,
            part_.has_races(),
            context_.options.kernel == Kernel::direct};
  }

  Array<State> states_;
  Array<State> told_states_;
};

/// Under the context's schedule.
std::unique_ptr<RankSolver> drive_rules(const RankContext& context, std::unique_ptr<RuleKernelBase> kernel);

}  // namespace ella::detail
