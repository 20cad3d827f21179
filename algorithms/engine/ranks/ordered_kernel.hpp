// The frame of the hand-tuned kernels across ranks. A sweep visits the owned nodes from the highest down, and a node
// that must wait for a neighbour notes that blocker. `SweepPlan` says when the waiting nodes are swept again, and when
// they join their blockers' lists of watchers instead.
//
// Visits and releases of watchers are launches of their own, so that no watcher can come too late. A rule has
//   width, sweeps                     the words of an entry of news, and how many sweeps make a pass
//   prepare(first, count)             fills the caches of a word of nodes; 0 if they need only the last sweep
//   of_sweep_in_word(word, sweep)
//   visit(i, settled)                 settles i or lets it wait; appends what needs passing on; see `VisitCount`
//   pass_on(entry, ready, outgoing)   for an entry of `settled`
//   finds_news, find_news(word, outgoing)   until there are watchers, in place of that
//   tell(i, news)                     for a node of `outgoing`
//   hear(entry, ready, settled)       and `fetch_ahead` for it
//   has_finish, finish(first, count)  writes the states back; returns the moves that `visit` did not count
#pragma once

#include "ella/algorithms/engine/ranks/board.hpp"
#include "ella/algorithms/engine/ranks/sweep_plan.hpp"

namespace ella::detail {

/// `Storage` has the rule's own arrays, and `rule(board)` gives the rule.
template <class Storage>
class OrderedKernel : public RelaxingKernel {
 public:
  using Rule = typename Storage::Rule;

  explicit OrderedKernel(const RankContext& context)
      : part_(context),
        storage_(context),
        states_("ella::ranks::states", part_.nodes()),
        marks_("ella::ranks::marks", padded(part_.nodes())),
        heads_("ella::ranks::heads", part_.nodes()),
        nexts_("ella::ranks::nexts", part_.nodes()),
        open_("ella::ranks::open", words_for(part_.nodes())),
        ready_("ella::ranks::ready", part_.owned_count()),
        settled_("ella::ranks::settled", part_.nodes()),
        outgoing_("ella::ranks::outgoing", part_.shared_count()),
        news_("ella::ranks::news", part_.shared_count(), Rule::width) {}

  std::size_t width() const override { return Rule::width; }
  Words states() const override { return states_.download(part_.nodes()); }

  /// A run that was cut short leaves its lists behind.
  void load(const Words& states) override {
    states_.upload(states.data(), states.size());
    heads_.clear(), storage_.clear();
    ready_.shorten(0), outgoing_.shorten(0);
  }

  void begin(double /*seconds*/) override {
    const Rule rule = make_rule();
    has_all_sweeps_ = 0 < part_.launcher().over_words(
                              "ella::ranks::prepare", KOKKOS_LAMBDA(std::size_t word) {
                                rule.board.open.words[word] = ~Word{0};
                                const auto first = static_cast<Node>(word * 64);
                                return rule.prepare(first, smaller<Node>(rule.board.graph.nodes - first, 64));
                              });
    plan_ = SweepPlan(part_, has_all_sweeps_ ? 0 : Rule::sweeps - 1, Rule::sweeps);
  }

  bool is_silent() const override { return plan_.is_done() && ready_.size() == 0; }

  std::uint64_t work() override {
    std::uint64_t moves = 0;
    for (Count effort = 0; effort < part_.slice() && !is_silent();) {
      const Count passed_over = ready_.size() == 0 ? sweep(plan_.next_stretch()) : 0;
      const Node visits = ready_.size();
      const Count sum = visit_ready(visits);
      pass_on();
      if (!plan_.has_watchers()) unsearched_work_ += 1 + visits;
      const Count blocked = sum / VisitCount::one_waiting;
      plan_.note_work(passed_over + blocked, visits - blocked);
      moves += sum % VisitCount::one_waiting;
      effort += 1 + visits + passed_over / 8;
    }
    return moves;
  }

  /// Makes the due nodes of a stretch ready, and returns how many others wait there.
  Count sweep(const Stretch& stretch) {
    const Rule rule = make_rule();
    const EntryList list = ready_.list();
    const std::size_t top = stretch.last_word - 1;
    return part_.launcher().over_long_ranges(
        "ella::ranks::sweep", stretch.last_word - stretch.first_word, 64 * (stretch.last_word - stretch.first_word),
        KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
          const Rule local = rule;  // A store of a byte could alias what the lambda holds.
          Appender ready(list);
          Count passed_over = 0;
          for (std::size_t word = top - begin; word + end != top; --word) {
            const Word open = local.board.owned.words[word] & local.board.open.words[word];
            for (Word left = open & local.of_sweep_in_word(word, stretch.sweep); left != 0;) {
              const auto i = static_cast<Node>(word * 64 + highest_bit(left));
              left ^= bit_of(i);
              const bool is_due = stretch.is_first || may_be_free(local, i, top);
              ready.push_if(is_due, i);
              passed_over += is_due ? 0 : 1;
            }
          }
          return passed_over;
        });
  }

  /// A blocker that lies in the same stretch may settle before it is this node's turn.
  ELLA_INLINE static bool may_be_free(const Rule& rule, Node i, std::size_t top_word) {
    const Node blocker = rule.board.nexts[i];
    return (Word{blocker / 64 <= top_word} & Word{blocker > i}) >= rule.board.open.bit(blocker);
  }

  Count visit_ready(Node count) {
    const Rule rule = make_rule();
    const Node* list = ready_.data();
    const EntryList settled = settled_.list();
    const Count sum = part_.over(
        "ella::ranks::visit", count, KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
          const Rule local = rule;
          Appender out(settled);
          return visit_listed(local.board.graph, list, begin, end, [&](Node i) { return local.visit(i, out); });
        });
    ready_.shorten(0);
    return sum;
  }

  void pass_on() {
    const Rule rule = make_rule();
    const Node* settled = settled_.data();
    const EntryList ready_list = ready_.list();
    const EntryList outgoing_list = outgoing_.list();
    part_.over(
        "ella::ranks::release", settled_.size(), KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
          const Rule local = rule;
          Appender ready(ready_list);
          Appender outgoing(outgoing_list);
          for (std::size_t k = begin; k < end; ++k) {
            local.board.fetch_watchers(settled, k, end, 1);
            local.pass_on(settled[k], ready, outgoing);
          }
          return Count{0};
        });
    settled_.shorten(0);
  }

  /// A search of all words is cheaper than a list while much settles, and gives the news in order.
  void find_news() {
    constexpr Count words_for_a_visit = 8;
    const std::size_t words = part_.launcher().words();
    if (unsearched_work_ == 0 || (words_for_a_visit * unsearched_work_ < words && !is_silent())) return;
    unsearched_work_ = 0;
    const Rule rule = make_rule();
    const EntryList list = outgoing_.list();
    part_.over_cheaply(
        "ella::ranks::find_news", words, KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
          const Rule local = rule;
          Appender outgoing(list);
          for (std::size_t word = begin; word < end; ++word) local.find_news(word, outgoing);
          return Count{0};
        });
  }

  News news() override {
    if (Rule::finds_news && part_.shared_count() > 0) find_news();
    const Rule rule = make_rule();
    const Node* outgoing = outgoing_.data();
    const EntryList list = news_.list();
    part_.over_cheaply(
        "ella::ranks::tell", outgoing_.size(), KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
          const Rule local = rule;
          Appender news(list);
          for (std::size_t k = begin; k < end; ++k) local.tell(outgoing[k], news);
          return Count{0};
        });
    outgoing_.shorten(0);
    return news_.take();
  }

  void hear(News incoming) override {
    const Rule rule = make_rule();
    plan_.note_news(incoming.entries);
    if (!plan_.has_watchers()) unsearched_work_ += incoming.entries;
    const News news = part_.upload(incoming, Rule::width);
    const EntryList ready_list = ready_.list();
    const EntryList settled_list = settled_.list();
    part_.over(
        "ella::ranks::hear", news.entries, KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
          const Rule local = rule;
          Appender ready(ready_list);
          Appender settled(settled_list);
          for (std::size_t k = begin; k < end; ++k) {
            local.fetch_ahead(news.words, k, end);
            local.hear(news.words + k * Rule::width, ready, settled);
          }
          return Count{0};
        });
    pass_on();
  }

  std::uint64_t finish() override {
    if (!Rule::has_finish) return 0;
    const Rule rule = make_rule();
    return part_.launcher().over_words(
        "ella::ranks::finish", KOKKOS_LAMBDA(std::size_t word) {
          const auto first = static_cast<Node>(word * 64);
          return rule.finish(first, smaller<Node>(rule.board.graph.nodes - first, 64));
        });
  }

 private:
  Rule make_rule() const {
    return storage_.rule({part_.launcher().graph(),
                          part_.owned(),
                          part_.shared(),
                          {open_.data()},
                          states_.data(),
                          marks_.data(),
                          heads_.data(),
                          nexts_.data(),
                          part_.has_races(),
                          plan_.has_watchers(),
                          has_all_sweeps_});
  }

  DevicePart part_;
  Storage storage_;
  Array<Value> states_;
  Array<std::uint8_t> marks_;
  Array<Node> heads_;
  Array<Node> nexts_;
  Array<Word> open_;
  /// The nodes to visit.
  ListStorage ready_;
  ListStorage settled_;
  ListStorage outgoing_;
  ListStorage news_;
  SweepPlan plan_;
  bool has_all_sweeps_ = false;
  Count unsearched_work_ = 0;
};

template <class Storage>
std::unique_ptr<RankSolver> construct_ordered(const RankContext& context) {
  return drive_freely(context, std::make_unique<OrderedKernel<Storage>>(context));
}

}  // namespace ella::detail
