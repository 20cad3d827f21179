// Keeps a 2-dominating set. A swap becomes possible only where a node with at most two dominators gets a new neighbour
// or dominator, or where a member loses a neighbour. Those members search again, as in a whole run.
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

  void wake_relieved(Node v, Word old_tally) override {
    if (dominator_count(old_tally) == 2) context_.limit.spend(rows().degree(v));
    if (!context_.limit.is_spent()) swaps().wake_relieved(v, old_tally, work());
  }
  void wake_lightened(Node member) override { work().insert(member); }
  void note_outsider(Node v) override { wake_relieved(v, tallies_[v]); }
};

Engine dynamic_two_ds_engine() { return {"keeper-2ds", construct_dynamic<DynamicTwoDs>, false, 8, true}; }

}  // namespace ella::detail
