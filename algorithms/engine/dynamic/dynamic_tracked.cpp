#include "ella/algorithms/engine/dynamic/dynamic_tracked.hpp"

#include <algorithm>

namespace ella::detail {

DynamicTrackedBase::DynamicTrackedBase(const RepairContext& context, const Network& network,
                                       const SolverOptions& options, const RuleTraits& rules)
    : DynamicSolver(context), network_(network), options_(options), rules_(rules) {
  grow();
}

DynamicTrackedBase::~DynamicTrackedBase() = default;

void DynamicTrackedBase::begin(const Network& network, bool is_silent) {
  std::vector<Value> values = context_.change_log.values();
  for (Value& value : values) value ^= context_.inversion;
  each_range_in_parallel("ella::dynamic::states", network, [&](Node first, Node end) {
    rules_.codec.put_at_rest(network, values.data(), first, end, state_bytes_.data());
  });
  if (rules_.counters > 0)
    each_range_in_parallel("ella::dynamic::counts", network, [&](Node first, Node end) { count_afresh(first, end); });
  each_range_in_parallel("ella::dynamic::statuses", network, [&](Node first, Node end) { find_statuses(first, end); });
  for (Node i = 0; i < network.nodes; ++i) {
    if (statuses_[i] == 0) continue;
    has_resting_ = true;
    if (!has_radius() || !is_silent) list().insert(i);
  }
}

void DynamicTrackedBase::note_nodes(Node first) {
  grow();
  for (Node i = first; i < rows().nodes; ++i) rules_.codec.set(state_bytes_.data(), i, state_for(i));
  // Unless the rules say otherwise, any guard may have read the number of nodes.
  for (Node i = has_radius() ? first : 0; i < rows().nodes; ++i) refresh(i);
}

void DynamicTrackedBase::note_services(Node i) { refresh_within(has_radius() ? rules_.rest_radius : 1, i); }

void DynamicTrackedBase::note_faults(const std::vector<Node>& nodes) {
  for (std::size_t k = 0; k < nodes.size() && !context_.limit.is_spent(); ++k) write(nodes[k], state_for(nodes[k]));
}

Outcome DynamicTrackedBase::repair(const Limits& limits) {
  Budget budget(limits);
  bool goes_on = budget.add_moves(forget_lost_neighbours());
  for (Moves moves{1}; goes_on && moves.count > 0 && !context_.limit.is_spent();)
    goes_on = budget.spend(moves = sweep(budget));
  // What is left has a status but no move. With a radius, a change will find it again; without, it stays listed.
  has_resting_ = has_resting_ || list().size() > 0;
  if (has_radius()) list().clear();
  return budget.outcome();
}

void DynamicTrackedBase::grow() {
  const Node nodes = rows().nodes;
  state_bytes_.grow_to(nodes * rules_.codec.state_bytes);
  counts_.grow_to(nodes * rules_.counters);
  statuses_.grow_to(nodes);
  is_enabled_.grow_to(options_.schedule == Schedule::exclusive ? nodes : 0);
  no_edges_.grow_to(nodes + std::size_t{1});
  list_.grow_to(nodes);
  ball_.grow_to(nodes);
}

// For the change log's value. Any auxiliary variables will do, so they are those of a node without neighbours.
WideState DynamicTrackedBase::state_for(Node i) const {
  Network lonely = network_;
  static_cast<Adjacency&>(lonely) = {rows().nodes, no_edges_.data(), rows().targets};
  lonely.services = context_.services.sets();
  return rules_.codec.scrambled(lonely, Fault{i, context_.value(i), 0});
}

template <class Visit>
void DynamicTrackedBase::each_within(int radius, Node i, const Visit& visit) {
  if (radius <= 0) return visit(i);
  Worklist& ball = ball_.list();
  ball.insert(i);
  for (Node next = 0; radius > 0; --radius) {
    for (const Node rim_end = ball.size(); next < rim_end && !context_.limit.is_spent(); ++next) {
      context_.limit.spend(rows().degree(ball[next]) + steps_per_visit);
      for (const Node j : rows().neighbours(ball[next])) ball.insert(j);
    }
  }
  while (ball.size() > 0) visit(ball.pop());
}

void DynamicTrackedBase::refresh_within(int radius, Node i) {
  each_within(radius, i, [&](Node j) { refresh(j); });
}

void DynamicTrackedBase::list_resting_within(int radius, Node i) {
  each_within(radius, i, [&](Node j) {
    if (statuses_[j] != 0) list().insert(j);
  });
}

// Each counts as a move.
Count DynamicTrackedBase::forget_lost_neighbours() {
  Count moves = 0;
  for (const auto [i, j] : std::exchange(lost_, {})) {
    const WideState now = without_neighbour(i, j);
    if (now != rules_.codec.get(state_bytes_.data(), i) && !rows().neighbours(i).contains(j))
      apply(AnyMove().set(i, now)), ++moves;
  }
  return moves;
}

void DynamicTrackedBase::apply(const AnyMove& move) {
  for (int k = 0; k < move.writes; ++k) {
    write(move.nodes[k], move.states[k]);
    context_.record(move.nodes[k], rules_.codec.value(move.states[k]));
  }
}

void DynamicTrackedBase::take_move(Node i, const AnyMove& move) {
  if (options_.schedule != Schedule::async) return proposals_.push_back({i, move});
  apply(move);
  ++moves_of_sweep_;
}

// Empties the list into `due_`, in the order of a sweep.
void DynamicTrackedBase::take_list() {
  due_.clear();
  while (list().size() > 0) due_.push_back(list().pop());
  const bool is_async = options_.schedule == Schedule::async;
  if (is_async && options_.order == Order::shuffled) {
    std::sort(due_.begin(), due_.end(), [&](Node a, Node b) { return mix(options_.seed, a) < mix(options_.seed, b); });
  } else if (is_async && rules_.favours_high_ids == (options_.order == Order::priority)) {
    std::sort(due_.rbegin(), due_.rend());
  } else if (is_async || rules_.writes_others) {  // Of two moves that write one node, the higher node's stands.
    std::sort(due_.begin(), due_.end());
  }
}

// An async sweep, or a round.
Moves DynamicTrackedBase::sweep(const Budget& budget) {
  take_list();
  proposals_.clear();
  moves_of_sweep_ = 0;
  if (!visit_due(budget.host_deadline())) return {moves_of_sweep_, !context_.limit.is_spent()};
  return {moves_of_sweep_ + commit(budget.outcome().rounds)};
}

Count DynamicTrackedBase::commit(Count round) {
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

}  // namespace ella::detail
