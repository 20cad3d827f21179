// What the tuned lockstep kernels of MIS share, ours and Turau's. They make exactly the rounds and moves of the direct
// kernel. Members that conflict all leave in the first round, and from then on the set only grows.
#pragma once

#include "ella/algorithms/engine/schedules/state_solver.hpp"
#include "ella/algorithms/engine/schedules/waves.hpp"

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

  ELLA_INLINE Node blocker(Node i, bool is_first_look, const Node& watched, NodeBits open, Lanes lanes) const {
    const Neighbours row = graph.neighbours(i);
    if (lanes.is_team()) {
      const auto is_open = [&](Node j) { return open.contains(j); };
      if (FavoursHighIds) return lanes.find_last((is_first_look ? row : row.below(watched)).above(i), is_open);
      return lanes.find((is_first_look ? row : row.above(watched)).below(i), is_open);
    }
    if (FavoursHighIds) {
      const Node* j = is_first_look || row.size() < long_watched_row ? row.last : row.lower_bound(watched);
      while (j != row.first && *--j > i) {
        if (open.contains(*j)) return *j;
      }
    } else {
      const Node* j = is_first_look || row.size() < long_watched_row ? row.first : row.lower_bound(watched);
      for (; j != row.last && *j < i; ++j) {
        if (open.contains(*j)) return *j;
      }
    }
    return no_node;
  }

  ELLA_INLINE bool has_acted(Node i) const { return states[i] == SetRules::in; }

  ELLA_INLINE Count act(Node i, const Closer& closer) const {
    closer.lanes.write([&] { states[i] = SetRules::in; });
    closer.close(i);
    closer.close(graph.neighbours(i), FavoursHighIds && !may_reopen ? i : no_node);
    return 1;
  }
};

template <class Rules>
class WaveMisSolver : public StateSolver<Rules> {
 public:
  WaveMisSolver(const Instance& instance, const SolverOptions& options, Waves::Closes closes)
      : StateSolver<Rules>(instance, options),
        waves_(this->launcher_, closes),
        members_("ella::mis::members", this->launcher_.words()),
        flags_("ella::mis::flags", padded(this->nodes())) {}

  /// Bits of `flags_`, for each node at the start.
  static constexpr int has_in_neighbour = 0;
  static constexpr int has_rival = 1;

  /// Fills `members_` and, if there are any, `flags_`. Returns their number.
  Count survey(Rival rival) {
    const Launcher& launcher = this->launcher_;
    const KernelGraph graph = launcher.graph();
    const std::uint8_t* states = this->states_.data();
    const NodeBits members{members_.data()};
    std::uint8_t* flags = flags_.data();
    const Count size = launcher.over_words(
        "ella::mis::read",
        KOKKOS_LAMBDA(std::size_t word) { return Count(count_bits(members.words[word] = pack_bytes(states, word))); });
    if (size == 0) return 0;
    // Each node finds its highest IN neighbour, or its lowest if those are the rivals.
    launcher.over_all_nodes(
        "ella::mis::survey", KOKKOS_LAMBDA(Node i, Lanes lanes) {
          const Node found = first_member(graph.neighbours(i), members, rival != Rival::lower, lanes);
          const bool is_rival = found != no_node && (rival == Rival::any || (found > i) == (rival == Rival::higher));
          lanes.write([&] {
            flags[i] = static_cast<std::uint8_t>((found != no_node) << has_in_neighbour | is_rival << has_rival);
          });
          return Count{0};
        });
    return size;
  }

  /// Four at a time, since whether one is a member is a coin toss that no branch predicts.
  ELLA_INLINE static Node first_member(Neighbours row, NodeBits members, bool from_top, Lanes lanes) {
    if (lanes.is_team()) {
      const auto is_member = [&](Node j) { return members.contains(j); };
      return from_top ? lanes.find_last(row, is_member) : lanes.find(row, is_member);
    }
    const Node size = row.size();
    for (Node k = 0; k < size; k += 4) {
      Node found = no_node;
      for (Node step = 4; step-- > 0;) {
        const Node place = smaller(k + step, size - 1);
        const Node j = row[from_top ? size - 1 - place : place];
        const Node is_member = Node{0} - static_cast<Node>(members.bit(j));
        found = (j & is_member) | (found & ~is_member);
      }
      if (found != no_node) return found;
    }
    return no_node;
  }

  /// After the first round's entering. Members with a rival leave, and the others close themselves and their
  /// neighbours. Returns how many left.
  Count settle_members(Count size) {
    const Launcher& launcher = this->launcher_;
    const KernelGraph graph = launcher.graph();
    const NodeBits members{members_.data()};
    const Covered closed = waves_.closed();
    const std::uint8_t* flags = flags_.data();
    std::uint8_t* states = this->states_.data();
    const Count left = launcher.over_words(
        "ella::mis::leave", KOKKOS_LAMBDA(std::size_t word) {
          const Word leaving = members.words[word] & pack_bytes(flags, word, has_rival);
          members.words[word] &= ~leaving;
          unpack_planes(pack_bytes(states, word) & ~leaving, pack_bytes(states, word, 1), states, word);
          return Count(count_bits(leaving));
        });
    launcher.over_nodes(
        "ella::mis::stay", members, size - left, KOKKOS_LAMBDA(Node i, Lanes lanes) {
          lanes.write([&] { closed.cover(i, lanes); });
          closed.cover(graph.neighbours(i), no_node, lanes);
          return Count{0};
        });
    return left;
  }

 protected:
  /// One round, before the set has begun only to grow.
  Count enter_once() { return waves_.play("ella::mis::enter", rule(true)); }
  void enter_until_maximal(Budget& budget) { waves_.play_out("ella::mis::enter", rule(false), budget); }

  EnterRule<Rules::favours_high_ids> rule(bool may_reopen) const {
    return {this->launcher_.graph(), this->states_.data(), may_reopen};
  }

  Waves waves_;
  Array<Word> members_;
  Array<std::uint8_t> flags_;
};

}  // namespace ella::detail
