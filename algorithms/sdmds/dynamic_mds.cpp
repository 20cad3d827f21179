#include "ella/algorithms/sdmds/dynamic_mds.hpp"

namespace ella::detail {

DynamicMds::DynamicMds(const RepairContext& context, const Network& network, const SolverOptions& /*options*/)
    : QueuedSolver(context), roles_(network.nodes), tallies_(network.nodes), private_counts_(network.nodes) {
  each_node_in_parallel("ella::sdmds::keep", network, [&](Node i) { roles_[i] = context.value(i); });
  each_node_in_parallel("ella::sdmds::tally", network, [&](Node v) {
    Word tally = roles_[v] * tally_of(v);
    for (const Node k : network.neighbours(v)) tally += roles_[k] * tally_of(k);
    tallies_[v] = tally;
    if (dominator_count(tally) == 1) fetch_add(&private_counts_[sole_dominator(tally)], 1);
  });
}

void DynamicMds::note_nodes(Node first) {
  roles_.grow_to(rows().nodes);
  tallies_.grow_to(rows().nodes);
  private_counts_.grow_to(rows().nodes);
  add_nodes(first, [&](Node i) {
    if (context_.value(i) != 0) flip(i);
  });
}

void DynamicMds::note_edges(const EdgeChanges& changes) {
  for (const EdgeChange& change : changes) prefetch(&roles_[change.from]), prefetch(&roles_[change.to]);
  each_change(changes, tallies_.data(), [&](const EdgeChange& change) {
    if (context_.limit.is_spent()) return;
    note_arc(change.from, change.to, change.is_insertion);
    note_arc(change.to, change.from, change.is_insertion);
  });
}

void DynamicMds::note_arc(Node i, Node v, bool is_insertion) {
  if (is_insertion) return roles_[i] != 0 ? gain(v, i) : note_outsider(v);
  if (roles_[i] == 0) return;
  lose(v, i);
  wake_lightened(i);
}

void DynamicMds::note_faults(const std::vector<Node>& nodes) {
  std::vector<Node> flipped;
  for (const Node i : nodes) prefetch(&roles_[i]), prefetch(&private_counts_[i]);
  for (const Node i : nodes) {
    if (roles_[i] != context_.value(i)) flipped.push_back(i);
  }
  add_faults(flipped, tallies_.data(), [&](Node i) {
    if (roles_[i] != context_.value(i)) flip(i);  // The list may have it twice.
  });
}

Outcome DynamicMds::repair(const Limits& limits) {
  const auto must_move = [&](Node i) { return roles_[i] != 0 ? private_counts_[i] == 0 : tallies_[i] == 0; };
  return drain(limits, tallies_.data(), must_move, [&](Node i) { return move(i), true; });
}

void DynamicMds::wake_relieved(Node /*v*/, Word old_tally) {
  if (dominator_count(old_tally) == 1) wake_lightened(sole_dominator(old_tally));
}

void DynamicMds::wake_lightened(Node member) {
  if (private_counts_[member] == 0) work().insert(member);
}

void DynamicMds::move(Node i) {
  flip(i);
  context_.record(i, roles_[i]);
}

void DynamicMds::flip(Node i) {
  const Neighbours row = whole_row(i);
  kept().prefetch_tallies(row);
  prefetch(&context_.change_log.values()[i]);
  if ((roles_[i] ^= 1) != 0) {
    gain(i, i);
    for (const Node v : row) gain(v, i);
  } else {
    lose(i, i);
    for (const Node v : row) lose(v, i);
  }
}

void DynamicMds::lose(Node v, Node member) {
  if (dominator_count(kept().change(v, Word{0} - tally_of(member))) == 1) work().insert(v);
}

}  // namespace ella::detail
