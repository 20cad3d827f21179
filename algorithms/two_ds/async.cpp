// The tuned async kernel of 2DS: a minimal dominating set first, then swaps in place, wherever they are found.
#include "ella/algorithms/sdmds/async.hpp"
#include "ella/algorithms/two_ds/catalogue.hpp"
#include "ella/algorithms/two_ds/tallies.hpp"

namespace ella::detail {

/// A node takes part in one move a pass. Claims go in ascending order, so of rivals one always gets all of its own.
ELLA_INLINE bool claim_nodes(const Swap& swap, Word* claimed) {
  const Node low = smaller(swap.entering, smaller(swap.first, swap.second));
  const Node high = larger(swap.entering, larger(swap.first, swap.second));
  const auto claim = [&](Node i) { return i == no_node || (fetch_or(&claimed[i / 64], bit_of(i)) & bit_of(i)) == 0; };
  return claim(low) && claim(swap.entering ^ swap.first ^ swap.second ^ low ^ high) && claim(high);
}

class AsyncTwoDs : public OrderedDomination {
 public:
  AsyncTwoDs(const Instance& instance, const SolverOptions& options)
      : OrderedDomination(instance, options, true),
        tallies_(launcher_),
        claimed_("ella::2ds::claimed", launcher_.words()) {}

  Outcome run(const Limits& limits) override {
    Budget budget(limits);
    if (!minimise(budget)) return budget.outcome();
    for (int pass = 0; pass < TallyStorage::passes_to_build; ++pass) budget.add_pass();
    for (Count due = tallies_.build(states_.data()), pass = 0; due > 0; due = tallies_.advance(), ++pass) {
      const bool is_small = launcher_.workers_for(launcher_.steps_for(due)) == 1 && !launcher_.shape().wide;
      budget.add_pass();
      if (!budget.add_moves(is_small ? finish_alone(budget.deadline())
                                     : swap_in_parallel(due, pass, budget.deadline())))
        break;
    }
    return budget.outcome();
  }

  /// A search may read tallies in mid-update. Whoever updates them wakes the members concerned for the next pass, so
  /// nothing is missed; and a pass that wakes nobody has read a state at rest.
  Moves swap_in_parallel(Count due, Count pass, Deadline deadline) {
    const auto swaps = tallies_.rules<true>(states_.data(), deadline);
    const NodeBits woken = tallies_.woken();
    Word* claimed = claimed_.data();
    claimed_.clear();
    // A GPU's threads move in step, and rivals would undo each other for ever: there a move waits for a coin toss.
    const Word coin = launcher_.shape().wide ? 1 : 0;
    const Count sum = launcher_.over_nodes(
        "ella::2ds::swap", tallies_.due(), due,
        KOKKOS_LAMBDA(Node j, Lanes lanes)->Count {
          if (lanes.once([&] { return Word{swaps.must_skip(j)}; }) != 0) return Moves::cut_short().packed();
          const Swap swap = swaps.find(j, lanes);
          if (!swap.exists()) return 0;
          const Count may_move = lanes.once([&]() -> Count {
            const auto is_out = [&](Node i) { return i != no_node && !swaps.is_member(i); };
            if ((mix(pass, j) & coin) != 0 || !claim_nodes(swap, claimed) || is_out(swap.first) ||
                is_out(swap.second) || (swap.entering != no_node && !is_out(swap.entering))) {
              woken.insert(j);
              return 0;
            }
            return 1;
          });
          if (may_move != 0) swaps.apply(swap, woken, lanes);
          return may_move;
        },
        Reach::two_hops);
    return Moves::unpack(sum);
  }

  Moves finish_alone(Deadline deadline) {
    Worklist work = worklist_.empty();
    work.take(tallies_.due().words);
    return tallies_.rules<false>(states_.data(), deadline).drain(work);
  }

  Moves repair_around(Neighbours changed, const Budget& budget) override {
    // A third dominator eases nothing, since a swap takes away only two.
    constexpr Node crowd = 3;
    const Members set = members();
    const Deadline deadline = budget.deadline();
    WorkLimit limit = limit_;
    DominationRepair local(set, worklist_.empty(), limit);
    const SwapRules<ScannedTallies> swaps{set.graph, set.roles, {set.graph, set.roles, &limit}, deadline};
    Worklist work = woken_.empty();
    local.restore_domination(changed);
    local.wake_around_suspects(crowd, work);
    local.suspects.clear();
    const Count moves = local.moves + swaps.drain(work).count;
    return {moves, limit.is_spent() || deadline.has_passed()};
  }

 private:
  TallyStorage tallies_;
  Array<Word> claimed_;
};

std::unique_ptr<Solver> construct_async_two_ds(const Instance& instance, const SolverOptions& options) {
  return construct<AsyncTwoDs>(instance, without_contention(instance, options));
}

}  // namespace ella::detail
