// The rounds of the tuned lockstep kernels in which a node acts once, in the round after the last node that blocks it.
//
// An open node waits for just one open neighbour that blocks it, and looks at its row again only when that one closes.
// While many nodes close in each round, those that are due are found by a scan. Once a scan finds too few, the nodes
// join wait lists instead, so that a long chain costs no more than its length. The wide shape has a loop of its own, in
// wide_waves.hpp, since choosing between the two would cost a GPU a fence in every round.
//
// A rule has
//   Node blocker(i, is_first_look, last_blocker, open, lanes)   an open neighbour that blocks i, or no_node
//   Count act(i, closer)                                   the move of a node that nothing blocks, which must close it
//   bool has_acted(i)                                      for a lingering node: any other moves as it is released
// The first two are templates, since each shape has its own kind of `open` set and of closer.
// `last_blocker` is what the last look found. A long row goes on from there, and a short one is not worth that read.
#pragma once

#include "ella/algorithms/engine/passes/wide_waves.hpp"

namespace ella::detail {

/// A due node's look at its row, and its act if nothing blocks it.
template <class Rule>
struct WaveLook {
  Rule rule;
  /// Without the lanes.
  Closer blank;
  WaitLists waiting;
  bool is_first_look;

  ELLA_INLINE Count operator()(Node i, Lanes lanes) const {
    if (blank.has_lists && (!blank.open.contains(i) || blank.lingering.contains(i))) return 0;
    if (const Node blocker = rule.blocker(i, is_first_look, waiting.blockers[i], blank.open, lanes);
        blocker != no_node) {
      lanes.write([&] { blank.has_lists ? waiting.add(i, blocker, true) : void(waiting.blockers[i] = blocker); });
      return 0;
    }
    Closer closer = blank;
    closer.lanes = lanes;
    return rule.act(i, closer);
  }
};

class Waves {
 public:
  Waves(const Launcher& launcher, Closes closes);

  /// The caller fills these two and calls `begin`. Lingering nodes are open, but will not act.
  Word* open() const { return open_.data(); }
  Word* lingering() const { return lingering_.bits().words; }
  /// All that closed since `clear`, up to the round in which lists took over. That is never one of the first two.
  Covered closed() const { return closed_.covered(); }

  void clear();
  /// Forgets who waits for whom, so that every open node looks at its row in the next round.
  void begin() { has_begun_ = false; }

  /// One round. Returns the sum of what `act` returned.
  template <class Rule>
  Count play(const char* label, const Rule& rule) {
    if (!has_begun_) make_all_due();
    const Closer blank{{open()}, closed(), closing_.frontier(), {lingering()}, has_lists_, Lanes()};
    const WaveLook<Rule> look{rule, blank, waiting_.lists(), rounds_ == 0};
    last_moves_ = has_lists_ ? due_.drain(label, look) : launcher_.over_nodes(label, due_.bits(), due_size_, look);
    ++rounds_;
    has_lists_ ? release_listed() : release_scanned();
    return last_moves_;
  }

  /// Rounds until no node is open. False if the budget ran out.
  template <class Rule>
  bool play_out(const char* label, const Rule& rule, Budget& budget) {
    if constexpr (is_host_backend) {
      if (!launcher_.shape().wide) {
        if (!has_begun_) make_all_due();
        while (open_size_ > 0) {
          // A round releases the nodes that acted in the round before, and those that move as they stop lingering.
          const Count before = open_size_ - last_moves_;
          const Count acts = play(label, rule);
          if (!budget.spend(acts + (lingers_ ? before - open_size_ : 0))) return false;
        }
        return true;
      }
    }
    const WaveStep<Rule> step{rule, waiting_.lists(), ends_.data(), closes_};
    set_first_ends();
    const ListLoop::Result result = loop_.run(label, loop_.all_nodes(), wide_plan(), budget, step);
    if (lingers_) open_.clear();  // Only such a rule looks at it again.
    budget.add_rounds(result.fruitful_steps);
    return budget.add_moves(Moves{result.sum, !result.has_ended});
  }

  // Public, since nvcc takes no lambda in a private function.
  void make_all_due();
  void release_scanned();
  void release_listed();
  void find_due();
  void make_lists();
  void set_first_ends();

 private:
  ListLoop::Plan wide_plan() const;

  const Launcher& launcher_;
  Closes closes_;
  bool lingers_;
  Array<Word> open_;
  CoveredStorage closed_;
  FrontierStorage due_;
  FrontierStorage closing_;
  FrontierStorage lingering_;
  ListLoop loop_;
  WaitListStorage waiting_;
  /// For `OpenRounds`.
  Array<std::uint32_t> ends_;
  bool has_begun_ = false;
  bool has_lists_ = false;
  Count last_moves_ = 0;
  Count rounds_ = 0;
  Count open_size_ = 0;
  Count due_size_ = 0;
  /// What the scans so far have cost beyond what lists would have.
  Count wasted_steps_ = 0;
};

}  // namespace ella::detail
