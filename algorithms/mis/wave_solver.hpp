// What the tuned lockstep kernels of MIS share, ours and Turau's. They make exactly the rounds and moves of the direct
// kernel. Members that conflict all leave in the first round, and from then on the set only grows.
#pragma once

#include "ella/algorithms/engine/generic/state_solver.hpp"
#include "ella/algorithms/engine/passes/waves.hpp"

namespace ella::detail {

/// Which IN neighbours make a member leave.
enum class Rival { any, higher, lower };

/// A node enters unless an open neighbour has priority over it, and that closes it and its neighbours.
template <bool FavoursHighIds>
struct EnterRule {
  KernelGraph graph;
  std::uint8_t* states;
  /// Whether a neighbour with priority may yet open, and so needs closing too.
  bool may_reopen;

  ELLA_INLINE Node blocker(Node i, bool is_first_look, Node last_blocker, OpenRounds open, Lanes lanes) const {
    Neighbours row = graph.neighbours(i);
    if (!is_first_look && row.size() >= long_blocked_row)
      row = FavoursHighIds ? row.below(last_blocker) : row.above(last_blocker);
    return open.find_before<FavoursHighIds>(row, i, lanes);
  }

  ELLA_INLINE Node blocker(Node i, bool is_first_look, const Node& last_blocker, NodeBits open, Lanes lanes) const {
    const Neighbours row = graph.neighbours(i);
    if (lanes.is_team()) {
      const auto is_open = [&](Node j) { return open.contains(j); };
      if (FavoursHighIds) return lanes.find_last((is_first_look ? row : row.below(last_blocker)).above(i), is_open);
      return lanes.find((is_first_look ? row : row.above(last_blocker)).below(i), is_open);
    }
    if (FavoursHighIds) {
      const Node* j = is_first_look || row.size() < long_blocked_row ? row.last : row.lower_bound(last_blocker);
      while (j != row.first && *--j > i) {
        if (open.contains(*j)) return *j;
      }
    } else {
      const Node* j = is_first_look || row.size() < long_blocked_row ? row.first : row.lower_bound(last_blocker);
      for (; j != row.last && *j < i; ++j) {
        if (open.contains(*j)) return *j;
      }
    }
    return no_node;
  }

  ELLA_INLINE bool has_acted(Node i) const { return states[i] == SetRules::in; }

  template <class AnyCloser>
  ELLA_INLINE Count act(Node i, const AnyCloser& closer) const {
    closer.lanes.write([&] { states[i] = SetRules::in; });
    closer.close(i);
    closer.close(graph.neighbours(i), FavoursHighIds && !may_reopen ? i : no_node);
    return 1;
  }
};

/// Its states are bytes, and IN is 1.
class WaveMisSolver : public StateSolver<std::uint8_t> {
 public:
  WaveMisSolver(const Instance& instance, const SolverOptions& options, const StateCodec& codec, Closes closes);

  /// Bits of `flags_`, for each node at the start.
  static constexpr int has_in_neighbour = 0;
  static constexpr int has_rival = 1;

  /// Fills `members_` and, if there are any, `flags_`. Returns their number.
  Count survey(Rival rival);

  /// After the first round's entering. Members with a rival leave, and the others close themselves and their
  /// neighbours. Returns how many left.
  Count settle_members(Count size);

 protected:
  /// One round, before the set has begun only to grow.
  template <bool FavoursHighIds>
  Count enter_once() {
    return waves_.play("ella::mis::enter", EnterRule<FavoursHighIds>{launcher_.graph(), states_.data(), true});
  }
  template <bool FavoursHighIds>
  void enter_until_maximal(Budget& budget) {
    waves_.play_out("ella::mis::enter", EnterRule<FavoursHighIds>{launcher_.graph(), states_.data(), false}, budget);
  }

  Waves waves_;
  Array<Word> members_;
  Array<std::uint8_t> flags_;
};

}  // namespace ella::detail
