// The tuned lockstep kernel of 2DS. Every move that a round finds is made, unless it really conflicts with another:
// they share a node, or together they would leave a node undominated.
#include "ella/algorithms/engine/generic/state_solver.hpp"
#include "ella/algorithms/two_ds/catalogue.hpp"
#include "ella/algorithms/two_ds/tallies.hpp"

namespace ella::detail {

struct SwapRound {
  struct Proposal {
    Swap swap;
    bool holds_nodes;
    bool is_granted;
  };
  struct Contest {
    /// The highest rank among the moves that want this node.
    Node claim;
    /// How many of its dominators mean to leave, and the complement of their lowest rank.
    Node leaving;
    Node weakest;
  };
  struct Nobody {
    ELLA_INLINE void insert(Node /*node*/) const {}
  };

  SwapRules<KeptTallies<true>> swaps;
  Proposal* proposals;
  Contest* contests;
  NodeBits proposers;
  NodeBits woken;

  /// Distinct, and never 0.
  ELLA_INLINE static Node rank(Node j) { return scattered(j + 1); }

  template <class Visit>
  ELLA_INLINE static void each_party(const Swap& swap, const Visit& visit) {
    if (swap.entering != no_node) visit(swap.entering);
    if (swap.first != no_node) visit(swap.first);
    if (swap.second != no_node) visit(swap.second);
  }
  template <class Visit>
  ELLA_INLINE void each_losing(const Swap& swap, Lanes lanes, const Visit& visit) const {
    each_party({no_node, swap.first, swap.second}, [&](Node leaver) {
      const Neighbours row = swaps.graph.neighbours(leaver);
      prefetch_entries(contests, row);
      lanes.write([&] { visit(leaver); });
      lanes.each_index(row.size(), [&](Node k) { visit(row[k]); });
    });
  }

  ELLA_INLINE Count propose(Node j, Lanes lanes) const {
    if (lanes.once([&] { return Word{swaps.must_skip(j)}; }) != 0) return Moves::cut_short().packed();
    const Swap swap = swaps.find(j, lanes);
    if (!swap.exists()) return 0;
    lanes.write([&] {
      proposals[j] = {swap, false, false};
      proposers.insert(j);
      each_party(swap, [&](Node i) { fetch_max(&contests[i].claim, rank(j)); });
    });
    return 1;
  }

  ELLA_INLINE Count announce(Node j, Lanes lanes) const {
    const Swap swap = proposals[j].swap;
    bool holds_nodes = true;
    each_party(swap, [&](Node i) { holds_nodes = holds_nodes && contests[i].claim == rank(j); });
    if (!holds_nodes) return 0;
    lanes.write([&] { proposals[j].holds_nodes = true; });
    each_losing(swap, lanes, [&](Node v) {
      fetch_add(&contests[v].leaving, 1);
      fetch_max(&contests[v].weakest, ~rank(j));
    });
    return 0;
  }

  /// Where all of a node's dominators mean to leave, the lowest in rank stays.
  ELLA_INLINE bool must_stay(Node j, const Swap& swap, Lanes lanes) const {
    const auto is_abandoned = [&](Node v) {
      return contests[v].weakest == ~rank(j) && contests[v].leaving == dominator_count(swaps.kept.tally(v)) &&
             (swap.entering == no_node || !swaps.reaches(swap.entering, v));
    };
    bool stays = false;
    each_party({no_node, swap.first, swap.second}, [&](Node leaver) {
      const Neighbours row = swaps.graph.neighbours(leaver);
      prefetch_entries(contests, row);
      stays = stays || is_abandoned(leaver) || lanes.any(row, is_abandoned);
    });
    return stays;
  }

  /// Waking happens here, on the old tallies, so that it does not depend on the order of the updates.
  ELLA_INLINE Count decide(Node j, Lanes lanes) const {
    const Swap swap = proposals[j].swap;
    const bool is_granted = proposals[j].holds_nodes && !must_stay(j, swap, lanes);
    lanes.write([&] {
      proposals[j].is_granted = is_granted;
      if (!is_granted || swap.entering != no_node) woken.insert(is_granted ? swap.entering : j);
    });
    if (is_granted && swap.entering != no_node)
      swaps.each_closed(
          swap.entering, [&](Node v) { swaps.wake_relieved(v, swaps.kept.tally(v), woken); }, lanes);
    return 0;
  }

  ELLA_INLINE Count apply(Node j, Lanes lanes) const {
    const Proposal proposal = proposals[j];
    lanes.write([&] { each_party(proposal.swap, [&](Node i) { store(&contests[i].claim, 0); }); });
    if (proposal.holds_nodes) {
      each_losing(proposal.swap, lanes, [&](Node v) {
        store(&contests[v].leaving, 0);
        store(&contests[v].weakest, 0);
      });
    }
    const Nobody nobody;
    if (proposal.is_granted) swaps.apply(proposal.swap, nobody, lanes);
    return proposal.is_granted ? 1 : 0;
  }
};

class LockstepTwoDs : public StateSolver<std::uint8_t> {
 public:
  LockstepTwoDs(const Instance& instance, const SolverOptions& options)
      : StateSolver(instance, options, codec_of<SetRules>),
        tallies_(launcher_),
        proposals_("ella::2ds::proposals", nodes()),
        contests_("ella::2ds::contests", nodes()),
        proposers_("ella::2ds::proposers", launcher_.words()) {}

  Outcome run(const Limits& limits) override {
    Budget budget(limits);
    contests_.clear();
    for (Count due = tallies_.build(states_.data()); due > 0 && budget.spend(play_round(due, budget.deadline()));)
      due = tallies_.advance();
    return budget.outcome();
  }

  Moves play_round(Count due, Deadline deadline) {
    proposers_.clear();
    const SwapRound round{tallies_.rules<true>(states_.data(), deadline),
                          proposals_.data(),
                          contests_.data(),
                          {proposers_.data()},
                          tallies_.woken()};
    const Count proposed = launcher_.over_nodes(
        "ella::2ds::propose", tallies_.due(), due,
        KOKKOS_LAMBDA(Node j, Lanes lanes) { return round.propose(j, lanes); }, Reach::two_hops);
    if (Moves::unpack(proposed).is_cut_short) return Moves::cut_short();
    const Count size = Moves::unpack(proposed).count;
    launcher_.over_nodes(
        "ella::2ds::announce", round.proposers, size,
        KOKKOS_LAMBDA(Node j, Lanes lanes) { return round.announce(j, lanes); });
    launcher_.over_nodes(
        "ella::2ds::decide", round.proposers, size,
        KOKKOS_LAMBDA(Node j, Lanes lanes) { return round.decide(j, lanes); });
    return {launcher_.over_nodes(
        "ella::2ds::apply", round.proposers, size,
        KOKKOS_LAMBDA(Node j, Lanes lanes) { return round.apply(j, lanes); })};
  }

 private:
  TallyStorage tallies_;
  Array<SwapRound::Proposal> proposals_;
  Array<SwapRound::Contest> contests_;
  Array<Word> proposers_;
};

std::unique_ptr<Solver> construct_lockstep_two_ds(const Instance& instance, const SolverOptions& options) {
  return construct<LockstepTwoDs>(instance, without_contention(instance, options));
}

}  // namespace ella::detail
