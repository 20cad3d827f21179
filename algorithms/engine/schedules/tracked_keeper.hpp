// The tracked kernel for a graph that changes. It keeps its counts and statuses from batch to batch, and sweeps a list
// in place of the graph: the nodes that may be enabled. One code serves async, lockstep and exclusive.
#pragma once

#include <algorithm>

#include "ella/algorithms/engine/schedules/queue_keeper.hpp"
#include "ella/algorithms/engine/schedules/tracked_cache.hpp"

namespace ella::detail {

/// Rows as a guard reads them. They are empty once the fuel is spent.
struct MeteredNetwork {
  Node nodes;
  ChangingRows rows;
  Fuel* fuel;
  ServiceSets services;
  const Value* parameters;

  ELLA_INLINE Neighbours neighbours(Node i) const { return fuel->spend(4), fuel->allow(rows.neighbours(i)); }
};

/// The tracked kernel's cache, with a step of fuel for each state that is read.
template <class Rules>
struct MeteredCache : TrackedCache<Rules> {
  Fuel* fuel;

  ELLA_INLINE typename Rules::State operator()(Node j) const { return fuel->spend(1), this->states[j]; }
};

template <class Rules>
class TrackedKeeper : public Keeper {
 public:
  using State = typename Rules::State;

  /// `is_silent` is the rules' claim.
  TrackedKeeper(const Estate& estate, const Network& network, const SolverOptions& options, bool is_silent)
      : Keeper(estate), options_(options), network_(network) {
    grow();
    std::vector<Value> values = estate.ledger.values();
    for (Value& value : values) value ^= estate.inversion;
    each_node_in_parallel("ella::keeper::states", network,
                          [&](Node i) { states_[i] = Rules::at_rest(network, values.data(), i); });
    if (Rules::counters > 0) each_node_in_parallel("ella::keeper::counts", network, [&](Node i) { count_afresh(i); });
    each_node_in_parallel("ella::keeper::statuses", network, [&](Node i) {
      Fuel plenty(INT64_MAX);
      store(&statuses_[i], Rules::status(make_view(plenty, {}), i));
    });
    for (Node i = 0; i < network.nodes; ++i) {
      if (statuses_[i] == 0) continue;
      has_resting_ = true;
      if (!has_radius || !is_silent) list().insert(i);
    }
  }

  void note_nodes(Node first) override {
    grow();
    for (Node i = first; i < rows().nodes; ++i) states_[i] = state_for(i);
    // Unless the rules say otherwise, any guard may have read the number of nodes.
    for (Node i = has_radius ? first : 0; i < rows().nodes; ++i) refresh(i);
  }

  void note_edges(const EdgeChanges& changes) override {
    each_change(changes, states_.data(), [&](const EdgeChange& change) {
      note_arc(change.from, change.to, change.is_insertion);
      note_arc(change.to, change.from, change.is_insertion);
    });
  }

  void note_services(Node i) override {
    each_within(has_radius ? Rules::rest_radius : 1, i, [&](Node j) { refresh(j); });
  }

  void note_faults(const std::vector<Node>& nodes) override {
    for (std::size_t k = 0; k < nodes.size() && !estate_.fuel.is_spent(); ++k) write(nodes[k], state_for(nodes[k]));
  }

  Outcome mend(const Limits& limits) override {
    Budget budget(limits);
    bool goes_on = budget.add_moves(forget_lost_neighbours());
    for (Count moves = 1; goes_on && moves > 0 && !estate_.fuel.is_spent();)
      goes_on = budget.spend(moves = sweep(budget));
    // What is left has a status but no move. With a radius, a change will find it again; without, it stays listed.
    has_resting_ = has_resting_ || list().size() > 0;
    if (has_radius) list().clear();
    return budget.outcome();
  }

 private:
  using View = RuleView<Rules, MeteredCache<Rules>, MeteredNetwork>;
  static constexpr bool has_radius = Rules::rest_radius >= 0;
  static constexpr Offset steps_per_visit = 16;

  Worklist& list() { return list_.list(); }
  Node& count(int counter, Node i) const { return counts_[std::size_t{i} * Rules::counters + counter]; }

  View make_view(Fuel& fuel, Deadline deadline) const {
    return {{rows().nodes, rows(), &fuel, estate_.services.sets(), network_.parameters},
            {{states_.data(), counts_.data(), statuses_.data()}, &fuel},
            deadline};
  }

  void grow() {
    const Node nodes = rows().nodes;
    states_.grow_to(nodes);
    counts_.grow_to(std::size_t{nodes} * Rules::counters);
    statuses_.grow_to(nodes);
    is_enabled_.grow_to(options_.schedule == Schedule::exclusive ? nodes : 0);
    no_edges_.grow_to(nodes + std::size_t{1});
    list_.grow_to(nodes);
    ball_.grow_to(nodes);
  }

  void count_afresh(Node i) const {
    for (int counter = 0; counter < Rules::counters; ++counter) {
      Node sum = 0;
      for (const Node j : rows().neighbours(i)) sum += Node{Rules::counts(counter, states_[j], j, i)};
      count(counter, i) = sum;
    }
  }

  // For the ledger's value. Any auxiliary variables will do, so they are those of a node without neighbours.
  State state_for(Node i) const {
    Network lonely = network_;
    static_cast<Adjacency&>(lonely) = {rows().nodes, no_edges_.data(), rows().targets};
    lonely.services = estate_.services.sets();
    return Rules::scrambled(lonely, Fault{i, estate_.value(i), 0});
  }

  void refresh(Node i) {
    statuses_[i] = unknown_status;
    list().insert(i);
  }

  // `visit(node)` for i, and for all that are at most `radius` edges from it.
  template <class Visit>
  void each_within(int radius, Node i, const Visit& visit) {
    if (radius <= 0) return visit(i);
    Worklist& ball = ball_.list();
    ball.insert(i);
    for (Node next = 0; radius > 0; --radius) {
      for (const Node rim_end = ball.size(); next < rim_end && !estate_.fuel.is_spent(); ++next) {
        estate_.fuel.spend(rows().degree(ball[next]) + steps_per_visit);
        for (const Node j : rows().neighbours(ball[next])) ball.insert(j);
      }
    }
    while (ball.size() > 0) visit(ball.pop());
  }

  void note_arc(Node i, Node j, bool is_insertion) {
    for (int counter = 0; counter < Rules::counters; ++counter) {
      const Node adds = Node{Rules::counts(counter, states_[j], j, i)};
      count(counter, i) += is_insertion ? adds : 0 - adds;
    }
    if (!is_insertion && Rules::without_neighbour(states_[i], j) != states_[i]) lost_.push_back({i, j});
    each_within(has_radius ? Rules::rest_radius - 1 : 1, i, [&](Node k) { refresh(k); });
  }

  // Each counts as a move.
  Count forget_lost_neighbours() {
    Count moves = 0;
    for (const auto [i, j] : std::exchange(lost_, {})) {
      const State now = Rules::without_neighbour(states_[i], j);
      if (now != states_[i] && !rows().neighbours(i).contains(j)) apply(Move<State>().set(i, now)), ++moves;
    }
    return moves;
  }

  // True if a guard could tell.
  bool recount(Node i, State old, State now, Node j) const {
    bool can_tell = false;
    for (int counter = 0; counter < Rules::counters; ++counter) {
      const Node change = change_of_count<Rules>(counter, i, old, now, j);
      can_tell |= guards_can_tell(count(counter, j), change);
      count(counter, j) += change;
    }
    return can_tell;
  }

  void write(Node i, State now) {
    const State old = std::exchange(states_[i], now);
    refresh(i);
    const View view = make_view(estate_.fuel, {});
    if (Rules::counters == 0 || Rules::is_counted(old) || Rules::is_counted(now)) {
      const Neighbours row = rows().neighbours(i);
      estate_.fuel.spend(row.size());
      view.reads.prefetch_neighbours(row);
      for (const Node j : row) {
        const bool is_noticed = Rules::counters > 0 ? recount(i, old, now, j)
                                                    : statuses_[j] != unknown_status &&
                                                          Rules::may_change_status(view, j, statuses_[j], old, now);
        if (is_noticed) refresh(j);
      }
    }
    if (!has_radius || !has_resting_) return;
    each_within(Rules::rest_radius, i, [&](Node j) {
      if (statuses_[j] != 0) list().insert(j);
    });
  }

  void apply(const Move<State>& move) {
    for (int k = 0; k < move.writes; ++k) {
      write(move.nodes[k], move.states[k]);
      estate_.record(move.nodes[k], Rules::value(move.states[k]));
    }
  }

  // Empties the list into `due_`, in the order of a sweep.
  void take_list() {
    due_.clear();
    while (list().size() > 0) due_.push_back(list().pop());
    const bool is_async = options_.schedule == Schedule::async;
    if (is_async && options_.order == Order::shuffled) {
      std::sort(due_.begin(), due_.end(),
                [&](Node a, Node b) { return mix(options_.seed, a) < mix(options_.seed, b); });
    } else if (is_async && Rules::favours_high_ids == (options_.order == Order::priority)) {
      std::sort(due_.rbegin(), due_.rend());
    } else if (is_async || Rules::writes_others) {  // Of two moves that write one node, the higher node's stands.
      std::sort(due_.begin(), due_.end());
    }
  }

  // An async sweep, or a round. Returns its moves.
  Count sweep(const Budget& budget) {
    take_list();
    proposals_.clear();
    const View view = make_view(estate_.fuel, budget.host_deadline());
    Count moves = 0;
    for (std::size_t k = 0; k < due_.size(); ++k) {
      if (k + 8 < due_.size()) fetch_entries(due_[k + 8]);
      if (k + 4 < due_.size()) fetch_row(due_[k + 4]);
      const Node i = due_[k];
      estate_.fuel.spend(steps_per_visit);
      const bool is_active = view.reads.kept_status(view, i) != 0;
      const Move<State> move = is_active ? Rules::step(view, i) : Rules::stay();
      if (estate_.fuel.is_spent()) return moves;
      if (view.has_expired()) return moves + gave_up;
      if (is_active) list().insert(i);
      if (!move.is_enabled()) continue;
      options_.schedule == Schedule::async ? (apply(move), void(++moves)) : proposals_.push_back({i, move});
    }
    return moves + commit(budget.outcome().rounds);
  }

  void fetch_entries(Node i) const {
    prefetch(rows().offset_address(i)), prefetch(&states_[i]), prefetch(&statuses_[i]);
    if (Rules::counters > 0) prefetch(&count(0, i));
  }
  // With counts, most of a list is passed over without a look at its rows.
  void fetch_row(Node i) const {
    if (Rules::counters == 0) prefetch_row(rows(), i);
  }

  Count commit(Count round) {
    const bool is_exclusive = options_.schedule == Schedule::exclusive;
    const auto mark = [&](std::uint8_t flag) {
      for (std::size_t k = 0; k < proposals_.size() && is_exclusive; ++k) is_enabled_[proposals_[k].first] = flag;
    };
    mark(1);
    Count moves = 0;
    for (const auto& [i, move] : proposals_) {
      if (!is_exclusive || holds_highest_ticket(rows(), is_enabled_.data(), i, round)) apply(move), ++moves;
    }
    mark(0);
    return moves;
  }

  SolverOptions options_;
  /// For its parameters.
  Network network_;
  GrowingArray<State> states_;
  GrowingArray<Node> counts_;
  GrowingArray<std::uint8_t> statuses_;
  GrowingArray<std::uint8_t> is_enabled_;
  Zeros<Offset> no_edges_;
  GrowingWorklist list_;
  GrowingWorklist ball_;
  /// Whether any node has ever had a status but no move, once all was silent.
  bool has_resting_ = false;
  /// Nodes whose state refers to a neighbour that they have lost.
  std::vector<Edge> lost_;
  std::vector<Node> due_;
  std::vector<std::pair<Node, Move<State>>> proposals_;
};

}  // namespace ella::detail
