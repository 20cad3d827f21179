// Entering and leaving a dominating set in place, for the tuned kernels and the greedy baseline.
#pragma once

#include "ella/algorithms/engine/dynamic/work_limit.hpp"
#include "ella/algorithms/engine/passes/ordered.hpp"

namespace ella::detail {

/// A node's state during a run. `unjudged` is IN, and may yet leave.
struct Role {
  static constexpr std::uint8_t out = 0;
  static constexpr std::uint8_t in = 1;
  static constexpr std::uint8_t unjudged = 2;
};

/// What a member may do. It is a number, so that of the lanes' verdicts the greatest stands.
struct Judgement {
  static constexpr Word leaves = 0;
  static constexpr Word stays = Word{1} << 32;
  // Between the two is a higher member that the verdict depends on, which is never node 0.
};

template <class Meter, class Graph = KernelGraph>
struct BasicMembers {
  Graph graph;
  KernelServices services;
  std::uint8_t* roles;
  /// If not null, nodes that are known to stay served whoever leaves.
  const Word* secured = nullptr;
  Meter meter{};

  ELLA_INLINE Neighbours row_of(Node i) const { return meter.allow(graph.neighbours(i)); }
  ELLA_INLINE std::uint8_t role(Node j) const { return meter.spend(1), load(&roles[j]); }
  /// Without a branch, since membership is a coin toss.
  ELLA_INLINE Word offered_if(bool counts, Node j, std::size_t word) const {
    return services.offered(counts ? j : 0, word) & (Word{0} - counts);
  }
  ELLA_INLINE Word offered_by_member(Node j, std::size_t word) const {
    return offered_if(role(j) != Role::out, j, word);
  }

  ELLA_INLINE bool demands_any(Node i) const {
    Word any = 0;
    for (std::size_t word = 0; word < services.words; ++word) any |= services.demanded(i, word);
    return any != 0;
  }

  ELLA_INLINE bool is_served(Node i, Lanes lanes = Lanes()) const {
    for (std::size_t word = 0; word < services.words; ++word) {
      const Word wanted = services.demanded(i, word);
      if ((wanted & ~lanes.gather(row_of(i), wanted, [&](Node j) { return offered_by_member(j, word); })) != 0)
        return false;
    }
    return true;
  }

  /// Sees that i is served by nodes that are IN: it makes unjudged neighbours IN, or failing that itself. Roles only
  /// turn to IN meanwhile, so a missed write adds a member, and pruning judges that like any other. `hold(k)` makes k
  /// IN.
  template <class Hold>
  ELLA_INLINE void hold_providers(Node i, Lanes lanes, const Hold& hold) const {
    const std::uint8_t own = lanes.agree_on(&roles[i]);
    const Neighbours row = row_of(i);
    for (std::size_t word = 0; word < services.words && own != Role::in; ++word) {
      const auto offered_by_held = [&](Node j) { return offered_if(role(j) == Role::in, j, word); };
      Word wanted = services.demanded(i, word);
      wanted &= ~lanes.gather(row, wanted, offered_by_held);
      if (wanted == 0) continue;
      for (Neighbours rest = row; wanted != 0 && own == Role::out;) {
        const Node k = lanes.find(rest, [&](Node j) { return (offered_by_member(j, word) & wanted) != 0; });
        if (k == no_node) break;
        hold(k);
        wanted &= ~services.offered(k, word);
        if (wanted != 0) rest = rest.above(k);
      }
      if (wanted != 0) return hold(i);
    }
  }

  /// Whether member i can go. It may count on members that stay and on lower unjudged ones, which in turn will not
  /// count on it. So however verdicts interleave, the lowest provider of a demand is left.
  ELLA_INLINE Word judge(Node i, Lanes lanes = Lanes()) const {
    if (is_at_stake(i, i) && !is_served(i, lanes)) return Judgement::stays;
    prefetch_clients(i);
    const Word own = lanes.once([&] { return judge_for(i, i); });
    return own != Judgement::leaves ? own : lanes.first(row_of(i), [&](Node j) { return judge_for(i, j); });
  }

  /// What the demands of j, which is i or a neighbour, allow i to do.
  ELLA_INLINE Word judge_for(Node i, Node j) const {
    if (!is_at_stake(i, j)) return Judgement::leaves;
    const std::uint8_t own = j == i ? Role::out : role(j);
    if (own == Role::in || (own == Role::unjudged && j < i)) return Judgement::leaves;
    const Neighbours row = row_of(j);
    // In a long row, starting at i keeps the scans of all its members linear together.
    const Node start = row.size() > 64 ? static_cast<Node>(row.lower_bound(i) - row.first) : row.size();
    for (std::size_t word = 0; word < services.words; ++word) {
      Word wanted = services.demanded(j, word) & (j == i ? ~Word{0} : services.offered(i, word));
      Word uncertain = own == Role::unjudged ? ~Word{0} : 0;
      Node blocker = j;
      for (Node step = 0; step < row.size() && wanted != 0; ++step) {
        const Node k = row[step < start ? start - 1 - step : step];
        const std::uint8_t other = role(k);
        if (other == Role::out || k == i) continue;
        if (other == Role::in || k < i) {
          wanted &= ~services.offered(k, word);
        } else {
          uncertain |= services.offered(k, word);
          blocker = k;
        }
      }
      if (wanted != 0) return (wanted & ~uncertain) != 0 ? Word{Judgement::stays} : Word{blocker};
    }
    return Judgement::leaves;
  }

 private:
  /// False if j is known to do without member i.
  ELLA_INLINE bool is_at_stake(Node i, Node j) const {
    if (secured != nullptr) return (secured[j / 64] & bit_of(j)) == 0;
    Word shared = 0;
    for (std::size_t word = 0; word < services.words; ++word)
      shared |= services.demanded(j, word) & (j == i ? ~Word{0} : services.offered(i, word));
    return shared != 0;
  }

  ELLA_INLINE void prefetch_clients(Node i) const {
    const Neighbours row = row_of(i);
    if ((secured == nullptr && services.is_plain()) || is_device_code) return prefetch_rows(graph, row);
    Node clients[64];  // NOLINT(modernize-avoid-c-arrays)
    Node count = 0;
    for (Node k = 0; k < smaller<Node>(row.size(), 64); ++k) {
      clients[count] = row[k];
      count += is_at_stake(i, row[k]) ? 1 : 0;
    }
    prefetch_rows(graph, {clients, clients + count});
  }
};

using Members = BasicMembers<Unmetered>;

/// Every visitor of a node reaches the same verdict, since members only leave and one provider always remains.
struct PrunePass : MovesAfterPass {
  static constexpr bool skips_isolated = false;

  Members members;
  const Word* unjudged;

  ELLA_INLINE Word word(std::size_t index) const { return unjudged[index]; }
  ELLA_INLINE bool contains(Node i) const { return (unjudged[i / 64] & bit_of(i)) != 0; }

  ELLA_INLINE Node visit(Node i, const VisitContext& context) const {
    if (context.lanes.agree_on(&members.roles[i]) != Role::unjudged) return unblocked;
    const Node last = context.last_blocker;
    if (last != 0 && context.lanes.agree_on(&members.roles[last]) == Role::unjudged) return last;
    const Word verdict = members.judge(i, context.lanes);
    if (verdict != Judgement::leaves && verdict != Judgement::stays) return static_cast<Node>(verdict);
    context.lanes.write([&] {
      store(&members.roles[i], verdict == Judgement::stays ? std::uint8_t{Role::in} : std::uint8_t{Role::out});
    });
    return unblocked;
  }
};

}  // namespace ella::detail
