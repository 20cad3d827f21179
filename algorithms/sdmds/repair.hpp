#pragma once

#include "ella/algorithms/engine/dynamic/repairing_solver.hpp"
#include "ella/algorithms/sdmds/members.hpp"

namespace ella::detail {

/// Repairs a minimal dominating set on one thread.
struct DominationRepair {
  BasicMembers<Metered> members;
  /// The changed nodes, and those that entered since.
  Worklist suspects;
  Count moves = 0;

  DominationRepair(const Members& set, const Worklist& empty, WorkLimit& limit)
      : members{set.graph, set.services, set.roles, nullptr, {&limit}}, suspects(empty) {}

  bool is_spent() const { return members.meter.limit->is_spent(); }

  void leave_if_removable(Node i) {
    if (members.role(i) != Role::out && members.judge(i) == Judgement::leaves && !is_spent())
      members.roles[i] = Role::out, ++moves;
  }

  bool enter_if_addable(Node i) {
    if (members.role(i) != Role::out || members.is_served(i) || is_spent()) return false;
    members.roles[i] = Role::in;
    suspects.insert(i);
    ++moves;
    return true;
  }

  /// Makes the set dominating, with no changed node in it that could leave at once.
  void restore_domination(Neighbours changed) {
    for (const Node i : changed) suspects.insert(i);
    visit_scattered(members.graph, members.roles, changed, [&](Node i) { enter_if_addable(i); });
    for (const Node i : changed) {
      const Neighbours row = members.row_of(i);
      if (members.role(i) == Role::out) {
        prefetch_rows(members.graph, row);
        for (const Node j : row) enter_if_addable(j);
      }
    }
    for (const Node i : changed) {
      leave_if_removable(i);
    }
  }

  /// Adds to `woken` each suspect member, and the old members whose load it may have eased: those that shared a
  /// node of its row with fewer than `crowd` old members in all.
  void wake_around_suspects(Node crowd, Worklist& woken) const {
    const auto is_old_member = [&](Node k) { return members.role(k) != Role::out && !suspects.contains(k); };
    const auto wake_providers = [&](Node v) {
      Node providers = is_old_member(v) ? 1 : 0;
      const Neighbours row = members.row_of(v);
      if (any_in_row(row, [&](Node k) { return is_old_member(k) && ++providers >= crowd; })) return;
      if (is_old_member(v)) woken.insert(v);
      for (const Node k : row) {
        if (is_old_member(k)) woken.insert(k);
      }
    };
    for (Node k = 0; k < suspects.size(); ++k) {
      const Node i = suspects[k];
      if (members.role(i) == Role::out) continue;
      prefetch_rows(members.graph, members.row_of(i));
      wake_providers(i);
      for (const Node v : members.row_of(i)) wake_providers(v);
      woken.insert(i);
    }
  }
};

}  // namespace ella::detail
