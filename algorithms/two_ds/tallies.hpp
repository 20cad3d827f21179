#pragma once

#include "ella/algorithms/engine/containers/node_bits.hpp"
#include "ella/algorithms/two_ds/swaps.hpp"

namespace ella::detail {

/// The caches that both tuned kernels of 2DS keep, and the set of nodes that are due for a look.
class TallyStorage {
 public:
  explicit TallyStorage(const Launcher& launcher)
      : launcher_(launcher),
        tallies_("ella::2ds::tallies", launcher.graph().nodes),
        private_counts_("ella::2ds::private_counts", launcher.graph().nodes),
        due_("ella::2ds::due", launcher.words()),
        woken_("ella::2ds::woken", launcher.words()) {}

  template <bool Shared>
  SwapRules<KeptTallies<Shared>> rules(std::uint8_t* roles, Deadline deadline = {}) const {
    return {launcher_.graph(), roles, {tallies_.data(), private_counts_.data()}, deadline};
  }
  NodeBits due() const { return {due_.data()}; }
  NodeBits woken() const { return {woken_.data()}; }

  static constexpr int passes_to_build = 2;
  /// Counts the dominators, and makes the members and the undominated nodes due. Returns their number.
  Count build(std::uint8_t* roles) const;

  /// Makes the woken nodes due, and returns their number.
  Count advance() const { return move_members(launcher_, woken_.data(), due_.data()); }

 private:
  const Launcher& launcher_;
  Array<Word> tallies_;
  Array<Node> private_counts_;
  Array<Word> due_;
  Array<Word> woken_;
};

}  // namespace ella::detail
