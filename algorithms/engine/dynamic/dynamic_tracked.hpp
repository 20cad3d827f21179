// The tracked kernel for a graph that changes. It keeps its counts and statuses from batch to batch, and sweeps a list
// in place of the graph: the nodes that may be enabled. One code serves async, lockstep and exclusive.
#pragma once

#include <utility>
#include <vector>

#include "ella/algorithms/engine/dynamic/queued_solver.hpp"
#include "ella/algorithms/engine/generic/rule_traits.hpp"
#include "ella/algorithms/engine/generic/tracked_cache.hpp"

namespace ella::detail {

/// Rows as a guard reads them. They are empty once the work limit is spent.
struct MeteredNetwork {
  Node nodes;
  ChangingRows rows;
  WorkLimit* limit;
  ServiceSets services;
  const Value* parameters;

  ELLA_INLINE Neighbours neighbours(Node i) const { return limit->spend(4), limit->allow(rows.neighbours(i)); }
};

/// The tracked kernel's cache, with a step of work for each state that is read.
template <class Rules>
struct MeteredCache : TrackedCache<Rules> {
  WorkLimit* limit;

  ELLA_INLINE typename Rules::State operator()(Node j) const { return limit->spend(1), this->states[j]; }
};

/// The part that is the same for all rules: the arrays, the lists, and the order of a sweep.
class DynamicTrackedBase : public DynamicSolver {
 public:
  DynamicTrackedBase(const RepairContext& context, const Network& network, const SolverOptions& options,
                     const RuleTraits& rules);
  ~DynamicTrackedBase() override;

  void note_nodes(Node first) override;
  void note_services(Node i) override;
  void note_faults(const std::vector<Node>& nodes) override;
  Outcome repair(const Limits& limits) override;

 protected:
  /// With its states widened.
  using AnyMove = Move<std::uint32_t>;
  static constexpr Offset steps_per_visit = 16;

  /// These run the rules' code. The first two are for the nodes from `begin` up to `end`.
  virtual void count_afresh(Node begin, Node end) = 0;
  virtual void find_statuses(Node begin, Node end) = 0;
  virtual std::uint32_t without_neighbour(Node i, Node lost) const = 0;
  /// Sets a state, and tells the neighbours.
  virtual void write(Node i, std::uint32_t state) = 0;
  /// Hands each enabled node of `due_` to `take_move`. False if the work limit or the time ran out.
  virtual bool visit_due(Deadline deadline) = 0;

  /// Takes the states from the change log, and fills the caches. `is_silent` is the rules' claim.
  void begin(const Network& network, bool is_silent);
  Worklist& list() { return list_.list(); }
  void refresh(Node i) {
    statuses_[i] = unknown_status;
    list().insert(i);
  }
  /// These two are for i, and all that are at most `radius` edges from it.
  void refresh_within(int radius, Node i);
  void list_resting_within(int radius, Node i);
  /// At once under async, and otherwise at the end of the round.
  void take_move(Node i, const AnyMove& move);

  /// For its parameters.
  Network network_;
  GrowingArray<std::uint8_t> state_bytes_;
  GrowingArray<Node> counts_;
  GrowingArray<std::uint8_t> statuses_;
  /// Whether any node has ever had a status but no move, once all was silent.
  bool has_resting_ = false;
  /// Nodes whose state refers to a neighbour that they have lost.
  std::vector<Edge> lost_;
  std::vector<Node> due_;

 private:
  bool has_radius() const { return rules_.rest_radius >= 0; }
  void grow();
  std::uint32_t state_for(Node i) const;
  template <class Visit>
  void each_within(int radius, Node i, const Visit& visit);
  Count forget_lost_neighbours();
  void apply(const AnyMove& move);
  void take_list();
  Count sweep(const Budget& budget);
  Count commit(Count round);

  SolverOptions options_;
  RuleTraits rules_;
  GrowingArray<std::uint8_t> is_enabled_;
  Zeros<Offset> no_edges_;
  GrowingWorklist list_;
  GrowingWorklist ball_;
  std::vector<std::pair<Node, AnyMove>> proposals_;
  Count moves_of_sweep_ = 0;
};

template <class Rules>
class DynamicTracked final : public DynamicTrackedBase {
 public:
  /// `is_silent` is the rules' claim.
  DynamicTracked(const RepairContext& context, const Network& network, const SolverOptions& options, bool is_silent)
      : DynamicTrackedBase(context, network, options, traits_of<Rules>()) {
    begin(network, is_silent);
  }

  void note_edges(const EdgeChanges& changes) override {
    each_change(changes, states(), [&](const EdgeChange& change) {
      note_arc(change.from, change.to, change.is_insertion);
      note_arc(change.to, change.from, change.is_insertion);
    });
  }

 private:
  using State = typename Rules::State;
  using View = RuleView<Rules, MeteredCache<Rules>, MeteredNetwork>;
  static constexpr bool has_radius = Rules::rest_radius >= 0;

  State* states() const { return reinterpret_cast<State*>(state_bytes_.data()); }
  Node& count(int counter, Node i) const { return counts_[std::size_t{i} * Rules::counters + counter]; }

  View make_view(WorkLimit& limit, Deadline deadline) const {
    return {{rows().nodes, rows(), &limit, context_.services.sets(), network_.parameters},
            {{states(), counts_.data(), statuses_.data()}, &limit},
            deadline};
  }

  void count_afresh(Node begin, Node end) override {
    const State* const state = states();
    for (Node i = begin; i < end; ++i) {
      for (int counter = 0; counter < Rules::counters; ++counter) {
        Node sum = 0;
        for (const Node j : rows().neighbours(i)) sum += Node{Rules::counts(counter, state[j], j, i)};
        count(counter, i) = sum;
      }
    }
  }

  void find_statuses(Node begin, Node end) override {
    for (Node i = begin; i < end; ++i) {
      WorkLimit plenty(INT64_MAX);
      store(&statuses_[i], Rules::status(make_view(plenty, {}), i));
    }
  }

  std::uint32_t without_neighbour(Node i, Node lost) const override {
    return static_cast<State>(Rules::without_neighbour(states()[i], lost));
  }

  void note_arc(Node i, Node j, bool is_insertion) {
    for (int counter = 0; counter < Rules::counters; ++counter) {
      const Node adds = Node{Rules::counts(counter, states()[j], j, i)};
      count(counter, i) += is_insertion ? adds : 0 - adds;
    }
    if (!is_insertion && without_neighbour(i, j) != states()[i]) lost_.push_back({i, j});
    constexpr int radius = has_radius ? Rules::rest_radius - 1 : 1;
    radius > 0 ? refresh_within(radius, i) : refresh(i);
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

  void write(Node i, std::uint32_t state) override {
    const auto now = static_cast<State>(state);
    const State old = std::exchange(states()[i], now);
    refresh(i);
    const View view = make_view(context_.limit, {});
    if (Rules::counters == 0 || Rules::is_counted(old) || Rules::is_counted(now)) {
      const Neighbours row = rows().neighbours(i);
      context_.limit.spend(row.size());
      view.reads.prefetch_neighbours(row);
      for (const Node j : row) {
        const bool is_noticed = Rules::counters > 0 ? recount(i, old, now, j)
                                                    : statuses_[j] != unknown_status &&
                                                          Rules::may_change_status(view, j, statuses_[j], old, now);
        if (is_noticed) refresh(j);
      }
    }
    if (has_radius && has_resting_) list_resting_within(Rules::rest_radius, i);
  }

  bool visit_due(Deadline deadline) override {
    const View view = make_view(context_.limit, deadline);
    for (std::size_t k = 0; k < due_.size(); ++k) {
      if (k + 8 < due_.size()) fetch_entries(due_[k + 8]);
      if (k + 4 < due_.size()) fetch_row(due_[k + 4]);
      const Node i = due_[k];
      context_.limit.spend(steps_per_visit);
      const bool is_active = view.reads.kept_status(view, i) != 0;
      const Move<State> move = is_active ? Rules::step(view, i) : Rules::stay();
      if (context_.limit.is_spent() || view.has_expired()) return false;
      if (is_active) list().insert(i);
      if (move.is_enabled()) take_move(i, widened(move));
    }
    return true;
  }

  void fetch_entries(Node i) const {
    prefetch(rows().offset_address(i)), prefetch(&states()[i]), prefetch(&statuses_[i]);
    if (Rules::counters > 0) prefetch(&count(0, i));
  }
  // With counts, most of a list is passed over without a look at its rows.
  void fetch_row(Node i) const {
    if (Rules::counters == 0) prefetch_row(rows(), i);
  }
};

}  // namespace ella::detail
