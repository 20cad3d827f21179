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

/// For the tracked kernel's cache: one thread, which pays a step of work for each state that it reads.
struct MeteredAccess {
  WorkLimit* limit;

  ELLA_INLINE static bool has_races() { return false; }
  ELLA_INLINE static bool trusts_statuses() { return true; }
  template <class State>
  ELLA_INLINE State read(const State* state) const {
    return limit->spend(1), *state;
  }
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
  using AnyMove = Move<WideState>;
  static constexpr Offset steps_per_visit = 16;

  /// These run the rules' code. The first two are for the nodes from `begin` up to `end`.
  virtual void count_afresh(Node begin, Node end) = 0;
  virtual void find_statuses(Node begin, Node end) = 0;
  virtual WideState without_neighbour(Node i, Node lost) const = 0;
  /// Sets a state, and tells the neighbours.
  virtual void write(Node i, WideState state) = 0;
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
  WideState state_for(Node i) const;
  template <class Visit>
  void each_within(int radius, Node i, const Visit& visit);
  Count forget_lost_neighbours();
  void apply(const AnyMove& move);
  void take_list();
  Moves sweep(const Budget& budget);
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
  using Cache = TrackedCache<Rules, MeteredAccess>;
  using View = RuleView<Rules, Cache, MeteredNetwork>;
  static constexpr bool has_radius = Rules::rest_radius >= 0;

  State* states() const { return reinterpret_cast<State*>(state_bytes_.data()); }
  Cache cache(WorkLimit& limit) const { return {states(), counts_.data(), statuses_.data(), {&limit}}; }

  View make_view(WorkLimit& limit, Deadline deadline) const {
    return {{rows().nodes, rows(), &limit, context_.services.sets(), network_.parameters}, cache(limit), deadline};
  }

  void count_afresh(Node begin, Node end) override {
    const Cache kept = cache(context_.limit);
    for (Node i = begin; i < end; ++i) kept.count_afresh(i, rows().neighbours(i));
  }

  void find_statuses(Node begin, Node end) override {
    for (Node i = begin; i < end; ++i) {
      WorkLimit plenty(INT64_MAX);
      store(&statuses_[i], Rules::status(make_view(plenty, {}), i));
    }
  }

  WideState without_neighbour(Node i, Node lost) const override {
    return static_cast<State>(Rules::without_neighbour(states()[i], lost));
  }

  void note_arc(Node i, Node j, bool is_insertion) {
    // To the counts of i, a neighbour that is not there is one in state 0.
    const State state = states()[j];
    cache(context_.limit).recount({j, is_insertion ? State{0} : state, is_insertion ? state : State{0}}, i, i);
    if (!is_insertion && without_neighbour(i, j) != states()[i]) lost_.push_back({i, j});
    constexpr int radius = has_radius ? Rules::rest_radius - 1 : 1;
    radius > 0 ? refresh_within(radius, i) : refresh(i);
  }

  void write(Node i, WideState state) override {
    const auto now = static_cast<State>(state);
    const StateChange<State> change{i, std::exchange(states()[i], now), now};
    refresh(i);
    const View view = make_view(context_.limit, {});
    if (Cache::may_be_noticed(change)) {
      const Neighbours row = rows().neighbours(i);
      context_.limit.spend(row.size());
      view.reads.prefetch_neighbours(row);
      for (const Node j : row) {
        if (view.reads.notices(view, change, j, j)) refresh(j);
      }
    }
    if (has_radius && has_resting_) list_resting_within(Rules::rest_radius, i);
  }

  bool visit_due(Deadline deadline) override {
    const View view = make_view(context_.limit, deadline);
    const auto has_run_out = [&] { return context_.limit.is_spent() || view.has_expired(); };
    const auto visit = [&](std::size_t k) {
      if (has_run_out()) return;
      const Node i = due_[k];
      context_.limit.spend(steps_per_visit);
      const bool is_active = view.reads.kept_status(view, i) != 0;
      const Move<State> move = is_active ? Rules::step(view, i) : Rules::stay();
      if (has_run_out()) return;
      if (is_active) list().insert(i);
      if (move.is_enabled()) take_move(i, widened(move));
    };
    const auto fetch_own = [&](std::size_t k) {
      prefetch(rows().offset_address(due_[k])), prefetch(&states()[due_[k]]), prefetch(&statuses_[due_[k]]);
      if (Rules::counters > 0) prefetch(view.reads.count_at(0, due_[k]));
    };
    // With counts, most of a list is passed over without a look at its rows.
    const auto fetch_row = [&](std::size_t k) {
      if (Rules::counters == 0) prefetch_row(rows(), due_[k]);
    };
    for_each_fetched(0, due_.size(), visit, ahead<8>(fetch_own), ahead<4>(fetch_row));
    return !has_run_out();
  }
};

}  // namespace ella::detail
