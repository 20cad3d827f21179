// Repair in the wide shape, for a problem in which a node's right value follows from its neighbours' values. Steps take
// turns: nodes find out whether they are wrong, and then those move that no wrong neighbour outranks.
//
// A rule has
//   bool is_wrong(i, lanes)
//   void correct(i, lanes, suspect)   which calls `suspect(j)` for each neighbour that the move may make wrong
#pragma once

#include "ella/algorithms/engine/containers/list_loop.hpp"
#include "ella/algorithms/engine/containers/node_bits.hpp"

namespace ella::detail {

template <class Rule>
struct WideRepairStep {
  /// Damage that is still spreading by then is left to a pass over the whole graph.
  static constexpr Node most_steps = 128;
  /// A changed node moves before an unchanged one, so that the damage is mostly just undone.
  enum Urgency : std::uint8_t { right, wrong, changed };

  Rule rule;
  KernelGraph graph;
  NodeBits suspects;
  std::uint8_t* urgencies;

  ELLA_INLINE Count operator()(Node i, const ListStep& step, Lanes lanes, Attempt& /*attempt*/) const {
    step.note_visits(1, lanes);
    if (step.number % 2 == 1) return examine(i, step, lanes);
    const auto suspect = [&](Node j) {
      if (suspects.claim(j)) step.next.push(j);
    };
    lanes.write([&] { suspect(i); });
    if (step.number == 0) {
      lanes.write([&] { store(&urgencies[i], std::uint8_t{changed}); });
      lanes.each(graph.neighbours(i), suspect);
      return 0;
    }
    const auto outranks = [&, own = rank(i)](Node j) { return urgencies[j] != right && rank(j) > own; };
    if (lanes.any(graph.neighbours(i), outranks)) return 0;
    rule.correct(i, lanes, suspect);
    return 1;
  }

  ELLA_INLINE Count examine(Node i, const ListStep& step, Lanes lanes) const {
    const bool is_wrong = rule.is_wrong(i, lanes);
    const bool goes_on = is_wrong && step.number < most_steps;
    lanes.write([&] {
      suspects.erase(i);
      urgencies[i] = goes_on ? larger(urgencies[i], std::uint8_t{wrong}) : std::uint8_t{right};
      if (goes_on) step.next.push(i);
    });
    return Moves{0, is_wrong && !goes_on}.packed();
  }

  ELLA_INLINE Word rank(Node i) const { return Word{urgencies[i]} << 32 | scattered(i); }
};

class WideRepair {
 public:
  /// It holds no memory unless the shape is wide.
  WideRepair(const Launcher& launcher, const ListLoop& loop)
      : launcher_(launcher),
        loop_(loop),
        suspects_("ella::repair::suspects", launcher.shape().wide ? launcher.words() : 0),
        urgencies_("ella::repair::urgencies", launcher.shape().wide ? launcher.graph().nodes : 0) {}

  /// It is cut short if the state may still be wrong.
  template <class Rule>
  Moves run(const char* label, Neighbours changed, const Rule& rule, const Budget& budget) const {
    const WideRepairStep<Rule> step{rule, launcher_.graph(), {suspects_.data()}, urgencies_.data()};
    const ListLoop::Result result =
        loop_.run(label, {NodeOrder::listed(changed.first), changed.size()}, {/*blind_launches=*/2}, budget, step);
    const Moves moves = Moves::unpack(result.sum);
    if (result.has_ended) return moves;
    suspects_.clear();
    urgencies_.clear();
    return Moves::cut_short(moves.count);
  }

 private:
  const Launcher& launcher_;
  const ListLoop& loop_;
  Array<Word> suspects_;
  Array<std::uint8_t> urgencies_;
};

}  // namespace ella::detail
