// The rounds of the tuned lockstep kernels in which a node acts once, in the round after the last node that blocks it.
//
// An open node watches just one open neighbour that blocks it, and looks at its row again only when that one closes.
// While many nodes close in each round, those that are due are found by a scan. Once a scan finds too few, each node
// gets a list of its watchers instead, so that a long chain costs no more than its length.
//
// A rule has
//   Node blocker(i, is_first_look, watched, open)   an open neighbour that blocks i, or no_node
//   Count act(i, Closer)                            the move of a node that nothing blocks, which must close it
// `watched` is what the last look found. A long row goes on from there, and a short one is not worth that read.
#pragma once

#include "ella/algorithms/engine/parallel/budget.hpp"
#include "ella/algorithms/engine/parallel/covered.hpp"
#include "ella/algorithms/engine/parallel/frontier.hpp"

namespace ella::detail {

/// A row of this many nodes is long.
inline constexpr Node long_watched_row = 32;

/// Notes the nodes that close. They stay open until the round is over.
struct Closer {
  NodeBits open;
  Covered closed;
  /// With lists, in place of `closed`.
  Frontier closing;
  Frontier lingering;
  bool has_lists;
  Lanes lanes;

  ELLA_INLINE void close(Node i) const {
    lanes.write([&] { has_lists ? list(i) : closed.cover(i, lanes); });
  }
  /// Those below `limit`, and perhaps others.
  ELLA_INLINE void close(Neighbours row, Node limit = no_node) const {
    if (!has_lists) return closed.cover(row, limit, lanes);
    lanes.each(row, [&](Node j) { list(j); });
  }

 private:
  ELLA_INLINE void list(Node j) const {
    if (open.contains(j) && !lingering.contains(j)) closing.insert(j);
  }
};

/// Who watches whom.
struct Watches {
  Node* watched;
  /// The watchers of j are `first_watcher[j]`, its `next_watcher`, and so on until no_node.
  Node* first_watcher;
  Node* next_watcher;

  ELLA_INLINE void enlist(Node i) const { next_watcher[i] = exchange(&first_watcher[watched[i]], i); }
};

class Waves {
 public:
  /// With `lingers`, a node that closes goes on blocking others for one more round.
  Waves(const Launcher& launcher, bool lingers = false);

  /// The caller fills these two and calls `begin`. Lingering nodes are open, but will not act.
  Word* open() const { return open_.data(); }
  Word* lingering() const { return lingering_.frontier().bits; }
  /// All that closed since `clear`, up to the round in which lists took over. That is never one of the first two.
  Covered closed() const { return closed_.covered(); }

  void clear();
  /// Forgets all watches, so that every open node looks at its row in the next round.
  void begin();
  Count open_size() const { return open_size_; }

  /// One round. Returns the sum of what `act` returned.
  template <class Rule>
  Count play(const char* label, const Rule& rule) {
    const Closer blank{{open()}, closed(), closing_.frontier(), lingering_.frontier(), has_lists_, Lanes()};
    const Watches watches = this->watches();
    const bool is_first_look = rounds_ == 0;
    const auto look = KOKKOS_LAMBDA(Node i, Lanes lanes)->Count {
      if (blank.has_lists && (!blank.open.contains(i) || blank.lingering.contains(i))) return 0;
      const auto blocker = static_cast<Node>(lanes.once([&] {
        const Node found = rule.blocker(i, is_first_look, watches.watched[i], blank.open);
        if (found != no_node) watches.watched[i] = found;
        if (found != no_node && blank.has_lists) watches.enlist(i);
        return Word{found};
      }));
      if (blocker != no_node) return 0;
      Closer closer = blank;
      closer.lanes = lanes;
      return rule.act(i, closer);
    };
    const Count sum =
        has_lists_ ? due_.drain(label, look) : launcher_.over_nodes(label, due_.frontier(), due_size_, look);
    ++rounds_;
    has_lists_ ? release_listed() : release_scanned();
    return sum;
  }

  /// Rounds until no node is open. False if the budget ran out.
  template <class Rule>
  bool play_out(const char* label, const Rule& rule, Budget& budget) {
    while (open_size_ > 0) {
      if (!budget.spend(play(label, rule))) return false;
    }
    return true;
  }

  // Public, since nvcc takes no lambda in a private function.
  void release_scanned();
  void release_listed();
  void find_due();
  void make_lists();

 private:
  Watches watches() const { return {watched_.data(), first_watcher_.data(), next_watcher_.data()}; }

  const Launcher& launcher_;
  bool lingers_;
  Array<Word> open_;
  CoveredStorage closed_;
  FrontierStorage due_;
  FrontierStorage closing_;
  FrontierStorage lingering_;
  Array<Node> watched_;
  Array<Node> first_watcher_;
  Array<Node> next_watcher_;
  bool has_lists_ = false;
  Count rounds_ = 0;
  Count open_size_ = 0;
  Count due_size_ = 0;
  /// What the scans so far have cost beyond what lists would have.
  Count wasted_steps_ = 0;
};

}  // namespace ella::detail
