// Keeps a 2-dominating set. A swap becomes possible only where a node with at most two dominators gets a new neighbour
// or dominator, or where a member loses a neighbour. Those members search again, as in a whole run.
#include <algorithm>

#include "ella/algorithms/sdmds/dynamic_mds.hpp"
#include "ella/algorithms/two_ds/catalogue.hpp"
#include "ella/algorithms/two_ds/swaps.hpp"

namespace ella::detail {

class DynamicTwoDs : public DynamicMds {
 public:
  using DynamicMds::DynamicMds;

  Outcome repair(const Limits& limits) override {
    // A search reads the rows of several nodes near its member.
    constexpr Offset rows_per_search = 4;
    return drain(limits, tallies_.data(), [&](Node j) {
      if (is_irreplaceable_hub(j)) return false;
      context_.limit.spend(rows_per_search * rows().degree(j));
      const Swap swap = swaps(deadline_of_run()).find(j);
      for (const Node i : {swap.entering, swap.first, swap.second}) {
        if (i != no_node) move(i);
      }
      if (swap.entering != no_node) work().insert(swap.entering);
      return swap.exists();
    });
  }

 private:
  SwapRules<KeptTallies<false>, ChangingRows> swaps(Deadline deadline = {}) const {
    return {rows(), roles_.data(), kept(), deadline};
  }

  // Whoever replaces a member reaches all of its private nodes. So it is enough to find one of those, by a few draws
  // from the hub's row, beside which no node has neighbours enough.
  bool is_irreplaceable_hub(Node j) {
    constexpr int draws = 8;
    constexpr Node short_row = 64;
    const ChangingRows graph = rows();
    if (!graph.is_long(j) || roles_[j] == 0) return false;
    const Neighbours stored = graph.as_stored().neighbours(j);
    const auto is_too_small = [&](Node i) { return i == j || graph.degree(i) + 1 < kept().private_count(j); };
    for (int k = 0; k < draws; ++k) {
      const Node v = stored[static_cast<Node>(high_product(mix(j, ++drawn_), stored.size()))];
      if (tallies_[v] != tally_of(j) || graph.degree(v) > short_row) continue;
      const Neighbours row = graph.neighbours(v);
      if (is_too_small(v) && std::all_of(row.begin(), row.end(), is_too_small)) return true;
    }
    return false;
  }

  void wake_relieved(Node v, Word old_tally) override {
    // If a hub is one of its own two dominators, the tally names the other, and its row need not be read.
    const Word newcomer = tallies_[v] - old_tally;
    if (dominator_count(old_tally) == 2 && rows().is_long(v) && roles_[v] != 0 && newcomer != tally_of(v)) {
      work().insert(v), work().insert(sole_dominator(old_tally - tally_of(v)));
      if (newcomer != 0) work().insert(sole_dominator(newcomer));
      return;
    }
    if (dominator_count(old_tally) == 2) context_.limit.spend(rows().degree(v));
    if (!context_.limit.is_spent()) swaps().wake_relieved(v, old_tally, work());
  }
  void wake_lightened(Node member) override { work().insert(member); }
  void note_outsider(Node v) override { wake_relieved(v, tallies_[v]); }

  std::uint64_t drawn_ = 0;
};

Engine dynamic_two_ds_engine() { return {"keeper-2ds", construct_dynamic<DynamicTwoDs>, false, 8, true}; }

}  // namespace ella::detail
