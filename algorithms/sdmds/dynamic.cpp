// Keeps a minimal dominating set with services. A count for each service would take more memory than the graph, so each
// member remembers one witness instead: a node that needs it. It is judged again only when that node gets help.
#include "ella/algorithms/sdmds/catalogue.hpp"
#include "ella/algorithms/sdmds/dynamic_mds.hpp"
#include "ella/algorithms/sdmds/members.hpp"

namespace ella::detail {

class DynamicSdmds : public QueuedSolver {
 public:
  DynamicSdmds(const RepairContext& context, const Network& network, const SolverOptions& /*options*/)
      : QueuedSolver(context), roles_(network.nodes), witnesses_(network.nodes), is_witness_(network.nodes) {
    each_node_in_parallel("ella::sdmds::keep", network, [&](Node i) { roles_[i] = context.value(i); });
    each_node_in_parallel("ella::sdmds::witness", network, [&](Node i) {
      WorkLimit plenty(INT64_MAX);
      if (roles_[i] != Role::out) find_witness(members(plenty), i);
    });
  }

  void note_nodes(Node first) override {
    roles_.grow_to(rows().nodes);
    witnesses_.grow_to(rows().nodes);
    is_witness_.grow_to(rows().nodes);
    add_nodes(first, [&](Node i) { roles_[i] = context_.value(i); });
  }

  void note_edges(const EdgeChanges& changes) override {
    each_change(changes, roles_.data(), [&](const EdgeChange& change) {
      note_arc(change.from, change.to, change.is_insertion);
      note_arc(change.to, change.from, change.is_insertion);
    });
  }

  void note_services(Node i) override {
    relieve_around(i);
    wake_around(i);
  }

  void note_faults(const std::vector<Node>& nodes) override {
    add_faults(nodes, roles_.data(), [&](Node i) {
      if (roles_[i] == context_.value(i)) return;
      (roles_[i] ^= 1) != Role::out ? relieve_around(i) : wake_around(i);
    });
  }

  Outcome repair(const Limits& limits) override {
    const Set set = members(context_.limit);
    return drain(limits, roles_.data(), [&](Node i) {
      const bool stays = roles_[i] == Role::out ? set.is_served(i) : find_witness(set, i);
      if (stays || context_.limit.is_spent()) return false;
      context_.record(i, roles_[i] ^= 1);
      if (roles_[i] != Role::out) relieve_around(i), work().insert(i);
      return true;
    });
  }

 private:
  using Set = BasicMembers<Metered, ChangingRows>;

  Set members(WorkLimit& limit) const { return {rows(), context_.services.sets(), roles_.data(), nullptr, {&limit}}; }

  // False if nobody needs member i. It may be its own witness.
  bool find_witness(const Set& set, Node i) const {
    const auto is_needed_by = [&](Node j) {
      if (set.judge_for(i, j) == Judgement::leaves) return false;
      witnesses_[i] = j;
      store(&is_witness_[j], 1);
      return true;
    };
    if (!set.is_served(i)) return witnesses_[i] = i, store(&is_witness_[i], 1), true;
    const Neighbours row = set.row_of(i);
    if (row.contains(witnesses_[i]) && is_needed_by(witnesses_[i])) return true;
    prefetch_rows(set.graph, row);
    return std::any_of(row.begin(), row.end(), is_needed_by);
  }

  void note_arc(Node i, Node v, bool is_insertion) {
    if (roles_[i] == Role::out) return;
    if (is_insertion) return relieve(v);
    if (roles_[v] == Role::out) work().insert(v);
    if (witnesses_[i] == v) work().insert(i);
  }

  // Wakes the members whose witness v is.
  void relieve(Node v) {
    if (std::exchange(is_witness_[v], 0) == 0 || context_.limit.is_spent()) return;
    const auto wake = [&](Node k) {
      if (roles_[k] != Role::out && witnesses_[k] == v) work().insert(k);
    };
    wake(v);
    for (const Node k : whole_row(v)) wake(k);
  }

  void relieve_around(Node i) {
    relieve(i);
    for (const Node v : whole_row(i)) relieve(v);
  }

  void wake_around(Node i) {
    work().insert(i);
    for (const Node v : whole_row(i)) {
      if (roles_[v] == Role::out) work().insert(v);
    }
  }

  GrowingArray<std::uint8_t> roles_;
  GrowingArray<Node> witnesses_;
  /// Whether some member may have this node as its witness.
  GrowingArray<std::uint8_t> is_witness_;
};

Engines dynamic_domination_engines() {
  Engine plain{"keeper-mds", construct_dynamic<DynamicMds>, false, 2};
  plain.is_best_for_faults = true;
  plain.can_take_services = false;
  return {plain, {"keeper-sdmds", construct_dynamic<DynamicSdmds>, false, 8}};
}

}  // namespace ella::detail
