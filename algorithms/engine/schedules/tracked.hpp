// The tracked kernel: one engine for every rule set with a `status`, under async, lockstep and exclusive. It makes the
// rules' own moves and counts each, but keeps counts and statuses, and passes over nodes whose status is 0.
#pragma once

#include "ella/algorithms/engine/schedules/direct.hpp"
#include "ella/algorithms/engine/schedules/tracked_sweep.hpp"

namespace ella::detail {

template <class Rules>
class TrackedSolver : public StateSolver<Rules> {
 public:
  using State = typename Rules::State;
  using Sweep = TrackedSweep<Rules>;

  TrackedSolver(const Instance& instance, const SolverOptions& options)
      : StateSolver<Rules>(instance, options),
        order_(this->nodes(), options, Rules::favours_high_ids),
        builder_(this->launcher_),
        counts_("ella::tracked::counts", std::size_t{this->nodes()} * Rules::counters),
        statuses_("ella::tracked::statuses", padded(this->nodes())),
        is_enabled_("ella::tracked::enabled", padded(this->nodes())),
        moves_("ella::tracked::proposals", this->nodes()) {}

  Outcome run(const Limits& limits) override {
    Budget budget(limits);
    if (is_async() && !budget.spend(thin_out())) return budget.outcome();
    if (!is_async()) is_enabled_.clear();
    rebuild(this->options_.schedule == Schedule::lockstep);
    last_enabled_ = last_active_ = this->nodes();
    return this->converge(budget, [&] { return is_async() ? async_sweep(budget.deadline()) : play_round(budget); });
  }

  Count async_sweep(Deadline deadline) {
    Sweep pass = make_sweep(deadline);
    pass.notice = notice_for(last_enabled_);
    if (pass.notice == Notice::counts) forget_statuses();
    const Count moves = sweep(pass);
    if (moves == 0) return check_afresh(deadline);
    if (pass.notice == Notice::counts) forget_statuses();
    return moves;
  }

  /// An async run ends only if this finds nothing. It trusts no status: every guard reads states that no thread wrote.
  Count check_afresh(Deadline deadline) {
    if (Rules::counters == 0) forget_statuses();
    Sweep pass = make_sweep(deadline);
    pass.is_full_check = true;
    return sweep(pass);
  }

  Count play_round(const Budget& budget) {
    const Count enabled = sweep(make_sweep(budget.deadline()));
    if (enabled == 0 || enabled >= gave_up) return enabled == 0 ? 0 : gave_up;
    return commit(enabled, budget.outcome().rounds);
  }

  /// In a crowded start most counted nodes are about to leave, and counting them in and out again would cost more than
  /// the whole run. So first those move whose guard needs only their own row, read directly. Lockstep has capped counts
  /// for the same purpose. Returns the number of moves.
  Count thin_out() {
    State* states = this->states_.data();
    if (Rules::counters == 0 || Rules::has_legitimate_states || !builder_.survey(states)) return 0;
    const KernelNetwork graph = this->launcher_.network();
    const NodeOrder order = order_.order();
    return this->launcher_.over_ranges(
        "ella::tracked::thin_out", graph.nodes, this->launcher_.steps_for(graph.nodes / 4),
        KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
          Count moves = 0;
          for (auto k = static_cast<Node>(begin); k < end; ++k) {
            order.prefetch_rows(graph, k, static_cast<Node>(end));
            const Node i = order(k);
            if (!Rules::is_counted(load(&states[i]))) continue;
            RuleView<Rules, LiveReads<State>> view(graph, {states});
            view.counts_from_top = order.step == 1;  // Behind the sweep few counted nodes are left.
            view.allow_only(graph.degree(i) + 1);
            const Move<State> move = Rules::step(view, i);
            if (move.is_enabled() && !view.has_expired()) MoveSink<State>{states}.apply(move), ++moves;
          }
          return moves;
        });
  }

  void rebuild(bool may_cap) {
    if constexpr (Rules::counters > 0) {
      are_counts_capped_ = builder_.survey(this->states_.data()) && may_cap;
      builder_.build(cache(), are_counts_capped_);
    }
    forget_statuses();
  }

  void forget_statuses() { this->launcher_.fill(statuses_.data(), this->nodes(), unknown_status); }

  /// Returns how many nodes were enabled, which under async have moved.
  Count sweep(const Sweep& pass) {
    const Launcher& launcher = this->launcher_;
    if constexpr (is_host_backend) {
      if (!launcher.shape().wide) {
        const Count rows =
            pass.is_full_check ? this->nodes() / (Rules::counters > 0 ? look_ups_per_row : 1) : last_active_;
        const int workers = launcher.workers_for(this->nodes() / statuses_per_step + launcher.steps_for(rows));
        const std::size_t grain = smaller(64 * launcher.chunk_words(1) * (is_async() ? 1 : 4), Sweep::most_positions);
        std::atomic<Count> active{0};
        last_enabled_ = Launcher::sum_over_blocks(
            "ella::tracked::sweep", this->nodes(), grain, workers,
            [&](std::size_t begin, std::size_t end, int /*worker*/) { return sweep_block(pass, begin, end, active); });
        last_active_ = active;
        return last_enabled_;
      }
    }
    return last_enabled_ = sweep_wide(pass);
  }

  Count sweep_wide(const Sweep& pass) {
    return this->launcher_.over_nodes_wide(
        "ella::tracked::sweep", pass, KOKKOS_LAMBDA(Node i, Lanes lanes) { return pass.visit_with_lanes(i, lanes); },
        pass.order);
  }

  /// Makes the proposed moves. No guard is evaluated meanwhile, so they can be written in place.
  Count commit(Count enabled, Count round) {
    const Launcher& launcher = this->launcher_;
    Sweep pass = make_sweep({});
    const bool is_exclusive = this->options_.schedule == Schedule::exclusive;
    // After so many moves, counting afresh costs less than an atomic add for each neighbour of each.
    const bool is_upheaval = !is_exclusive && enabled > this->nodes() / upheaval_share &&
                             announced_arcs() > launcher.arcs() / upheaval_share;
    if (!is_exclusive) pass.notice = is_upheaval || are_counts_capped_ ? Notice::none : notice_for(enabled);
    const Sum made = launcher.over_nodes(
        "ella::tracked::commit", pass.proposals, enabled, KOKKOS_LAMBDA(Node i, Lanes lanes)->Count {
          if (is_exclusive && !holds_highest_ticket(pass.graph, pass.proposals.is_enabled, i, round, lanes)) return 0;
          pass.apply(pass.make_view(), pass.proposals.of(i), lanes);
          return 1;
        });
    const Count moves = is_exclusive ? Count{made} : enabled;
    is_enabled_.clear();
    if (pass.notice == Notice::none) rebuild(is_upheaval);
    if (pass.notice == Notice::counts) forget_statuses();
    return moves;
  }

  Count announced_arcs() const {
    const Sweep pass = make_sweep({});
    const Node n = this->nodes();
    return this->launcher_.over_ranges(
        "ella::tracked::announced_arcs", n, n / 4, KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
          const Sweep local = pass;
          Count arcs = 0;
          for (auto i = static_cast<Node>(begin); i < end; ++i)
            arcs += Count{local.proposals.is_enabled[i]} * Count{local.is_heard(i)} * local.graph.degree(i);
          return arcs;
        });
  }

 private:
  /// A round is an upheaval if more than one in this many nodes move, and they have as large a share of the arcs.
  static constexpr Node upheaval_share = 4;
  static constexpr Offset marks_per_node_to_forget = 4;
  /// For the choice of workers: what costs as much as the scan of a row, and as one step of it.
  static constexpr Node look_ups_per_row = 8;
  static constexpr Node statuses_per_step = 16;

  // On a copy, and all inlined, so that a store of a byte does not make the compiler reload every pointer.
  [[gnu::flatten]] static Count sweep_block(const Sweep& pass, std::size_t begin, std::size_t end,
                                            std::atomic<Count>& active) {
    const Sweep local = pass;
    return local.visit_positions(static_cast<Node>(begin), static_cast<Node>(end), active);
  }

  // A status from counts is so cheap that, after many moves, redoing them all costs less than marking which need it.
  Notice notice_for(Count moves) const {
    const bool marks_most = this->launcher_.steps_for(moves) > marks_per_node_to_forget * this->nodes();
    return Rules::counters > 0 && marks_most ? Notice::counts : Notice::counts_and_statuses;
  }

  bool is_async() const { return this->options_.schedule == Schedule::async; }
  TrackedCache<Rules> cache() const { return {this->states_.data(), counts_.data(), statuses_.data()}; }
  Sweep make_sweep(Deadline deadline) const {
    return {
        this->launcher_.network(), cache(), {moves_.data(), is_enabled_.data()}, order_.order(), deadline, is_async()};
  }

  NodeOrderStorage order_;
  CountBuilder<Rules> builder_;
  Array<Node> counts_;
  Array<std::uint8_t> statuses_;
  Array<std::uint8_t> is_enabled_;
  Array<typename Proposals<Rules>::Kept> moves_;
  bool are_counts_capped_ = false;
  /// In the sweep before, which is the best guess at the next.
  Count last_enabled_ = 0;
  Count last_active_ = 0;
};

}  // namespace ella::detail
