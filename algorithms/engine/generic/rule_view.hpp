#pragma once

#include "ella/algorithms/engine/backend/budget.hpp"
#include "ella/algorithms/engine/generic/packed_rules.hpp"
#include "ella/algorithms/engine/generic/surroundings.hpp"
#include "ella/algorithms/engine/model/rules.hpp"

namespace ella::detail {

/// Reads the states as they are now.
template <class State>
struct LiveReads {
  static constexpr bool is_cached = false;
  const State* states;

  ELLA_INLINE State operator()(Node j) const { return load(&states[j]); }
};

/// Only the reads of a `RuleModel` have these two.
template <class Reads>
ELLA_INLINE DiceScript* dice_script_of(const Reads& /*reads*/) {
  return nullptr;
}

template <class Reads>
ELLA_INLINE const std::uint8_t* kept_status_of(const Reads& /*reads*/, Node /*j*/, Node /*nodes*/) {
  return nullptr;
}

/// The `g` that a rule set's guards read the graph through. The schedule decides what a read returns.
///
/// A guard may cost a high power of the degree, so the view watches the clock. Past the deadline every row is
/// empty, the guard unwinds, and the schedule drops its result.
template <class Rules, class Reads, class Graph = KernelNetwork>
class RuleView {
 public:
  using State = typename Rules::State;
  /// Whether `count` is a look-up, and not a scan of a row.
  static constexpr bool keeps_counts = Reads::is_cached;

  ELLA_INLINE RuleView(const Graph& graph, const Reads& source, Deadline deadline = {})
      : reads(source), graph_(graph), deadline_(deadline) {}

  ELLA_INLINE Node nodes() const { return graph_.nodes; }
  ELLA_INLINE auto state(Node j) const {
    if constexpr (is_packed<Rules>) {
      return Rules::unpack(reads(j));
    } else {
      return State{reads(j)};
    }
  }
  ELLA_INLINE const auto& services() const { return graph_.services; }
  /// The problem's parameters in the order of their declaration, and after them the rule set's.
  ELLA_INLINE Value parameter(int place) const { return graph_.parameters[place]; }

  ELLA_INLINE Neighbours neighbours(Node j) const {
    const Neighbours row = graph_.neighbours(j);
    return spend(row.size() + 1) ? row : Neighbours{row.first, row.first};
  }

  /// How many neighbours of i the rules' counter counts, up to `most`, which is 1 or 2.
  ELLA_INLINE Node count(int counter, Node i, Node most) const {
    if constexpr (Reads::is_cached) {
      return smaller(reads.count(counter, i), most);
    } else {
      Node found = 0;
      const auto is_enough = [&](Node j) { return Rules::counts(counter, reads(j), j, i) && ++found == most; };
      counts_from_top ? any_from_top(i, is_enough) : any_neighbour(i, is_enough);
      return found;
    }
  }

  /// The rules' `status` of any node.
  ELLA_INLINE std::uint8_t status(Node j) const {
    if constexpr (Reads::is_cached) {
      return reads.status(*this, j);
    } else {
      const std::uint8_t* kept = kept_status_of(reads, j, nodes());
      return kept != nullptr ? *kept : Rules::status(*this, j);
    }
  }

  /// From the lowest id up.
  template <class Test>
  ELLA_INLINE bool any_neighbour(Node i, const Test& test) const {
    for (const Node j : neighbours(i)) {
      if (test(j)) return true;
    }
    return false;
  }

  /// As `any_neighbour`, from the end that the rules favour, where the answer usually lies.
  template <class Test>
  ELLA_INLINE bool any_by_priority(Node i, const Test& test) const {
    return Rules::favours_high_ids ? any_from_top(i, test) : any_neighbour(i, test);
  }

  /// Among the neighbours of i that are above `floor`, from the highest down.
  template <class Test>
  ELLA_INLINE bool any_above(Node i, Node floor, const Test& test) const {
    const Neighbours row = neighbours(i);
    for (const Node* j = row.last; j != row.first && *--j > floor;) {
      if (test(*j)) return true;
    }
    return false;
  }

  template <class Test>
  ELLA_INLINE bool any_higher(Node i, const Test& test) const {
    return any_above(i, i, test);
  }

  /// Among the lower neighbours, from the lowest up.
  template <class Test>
  ELLA_INLINE bool any_lower(Node i, const Test& test) const {
    const Neighbours row = neighbours(i);
    for (const Node* j = row.first; j != row.last && *j < i; ++j) {
      if (test(*j)) return true;
    }
    return false;
  }

  /// Whether a node other than i, at most `Distance` edges away, passes the test. It may be tested many times.
  template <int Distance, class Test>
  ELLA_INLINE bool any_within(Node i, const Test& test) const {
    // The test is called in one place alone. Guards nest such searches, and each more would double their code.
    Surroundings<Distance> near(*this, i);
    for (Node j = near.next(*this); j != no_node; j = near.next(*this)) {
      if (test(j)) return true;
    }
    return false;
  }

  /// Whether any node of the graph passes the test, from `first` up and then round.
  template <class Test>
  ELLA_INLINE bool any_node(Node first, const Test& test) const {
    for (Node k = 0; k < nodes() && spend(1); ++k) {
      if (test(first + k < nodes() ? first + k : first + k - nodes())) return true;
    }
    return false;
  }

  /// For `RulesWithDice`. They follow from the seed, the step and the node, wherever the rules run.
  ELLA_INLINE Dice dice_of(Node i) const { return Dice(mix(graph_.dice_key, i), dice_script_of(reads)); }

  /// From now on the view expires as soon as guards have read this many entries of rows.
  ELLA_INLINE void allow_only(Node steps) {
    steps_left_ = steps;
    deadline_ = Deadline{0};
  }

  ELLA_INLINE bool has_expired() const { return steps_left_ < 0; }

  Reads reads;
  /// The end from which `count` scans a row, which changes only its cost.
  bool counts_from_top = Rules::favours_high_ids;

 private:
  static constexpr std::int64_t steps_between_looks = 1 << 16;

  ELLA_INLINE bool spend(Node steps) const {
    if (steps_left_ < 0) return false;
    steps_left_ -= steps;
    if (steps_left_ < 0 && !deadline_.has_passed()) steps_left_ = steps_between_looks;
    return steps_left_ >= 0;
  }

  template <class Test>
  ELLA_INLINE bool any_from_top(Node i, const Test& test) const {
    const Neighbours row = neighbours(i);
    for (const Node* j = row.last; j != row.first;) {
      if (test(*--j)) return true;
    }
    return false;
  }

  Graph graph_;
  Deadline deadline_;
  mutable std::int64_t steps_left_ = steps_between_looks;
};

/// Whether an array of a rule set's states, in host memory, is legitimate, and no deadlock. False too if the time ran
/// out.
using LegitimacyTest = bool (*)(const KernelNetwork& graph, const void* states, Deadline deadline);

/// Null for rules that end by falling silent.
template <class Rules>
LegitimacyTest legitimacy_test_of() {
  using State = typename Rules::State;
  if constexpr (Rules::has_legitimate_states) {
    return [](const KernelNetwork& graph, const void* states, Deadline deadline) {
      const RuleView<Rules, LiveReads<State>> view(graph, {static_cast<const State*>(states)}, deadline);
      if (!Rules::is_legitimate(view)) return false;
      bool goes_on = Rules::may_rest || graph.nodes == 0;
      for (Node i = 0; i < graph.nodes && !goes_on; ++i) goes_on = Rules::step(view, i).is_enabled();
      return goes_on && !view.has_expired();
    };
  } else {
    return nullptr;
  }
}

/// Under `exclusive`, of two enabled neighbours the one with the higher ticket moves. Tickets change every round, so
/// that ids in a row do not form a chain.
ELLA_INLINE Word ticket_of(Node i, Count round) { return mix(round << 32 | i); }

template <class Graph>
ELLA_INLINE bool holds_highest_ticket(const Graph& graph, const std::uint8_t* is_enabled, Node i, Count round,
                                      Lanes lanes = Lanes()) {
  const Word ticket = ticket_of(i, round);
  return !lanes.any(graph.neighbours(i), [&](Node j) { return is_enabled[j] != 0 && ticket_of(j, round) > ticket; });
}

}  // namespace ella::detail
