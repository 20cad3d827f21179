#include "ella/algorithms/engine/generic/tracked.hpp"

namespace ella::detail {

namespace {

// A round is an upheaval if more than one in this many nodes move, and they have as large a share of the arcs.
constexpr Node upheaval_share = 4;
constexpr Offset marks_per_node_to_forget = 4;
// For the choice of workers: what costs as much as the scan of a row, and as one step of it.
constexpr Node look_ups_per_row = 8;
constexpr Node statuses_per_step = 16;
constexpr Offset steps_of_a_short_row = 16;
constexpr Node nodes_per_counted_when_crowded = 4;
// An atomic add costs about as much as this many reads.
constexpr Node nodes_per_counted_to_pull = 8;

}  // namespace

TrackedSolverBase::TrackedSolverBase(const Instance& instance, const SolverOptions& options, const RuleTraits& rules)
    : StateSolverBase(instance, options, rules.codec, rules.legitimacy),
      order_(nodes(), options, rules.favours_high_ids),
      counted_("ella::tracked::counted", rules.counters > 0 ? launcher_.words() : 0),
      counts_("ella::tracked::counts", nodes() * rules.counters),
      statuses_("ella::tracked::statuses", padded(nodes())),
      is_enabled_("ella::tracked::enabled", padded(nodes())),
      proposals_("ella::tracked::proposals", nodes() * (rules.writes_others ? rules.move_bytes : codec_.state_bytes)),
      counters_(rules.counters) {}

TrackedSolverBase::~TrackedSolverBase() = default;

Outcome TrackedSolverBase::run(const Limits& limits) {
  Budget budget(limits);
  seed_dice(0);
  // In a crowded start most counted nodes are about to leave, and counting them in and out again would cost more than
  // the whole run. So async thins them out first. Lockstep has capped counts for the same purpose.
  const bool thins_out = is_async() && has_counters() && !has_legitimate_states() && is_crowded(find_counted());
  if (is_async() && !budget.spend(thins_out ? thin_out() : 0)) return budget.outcome();
  if (!is_async()) is_enabled_.clear();
  rebuild(options_.schedule == Schedule::lockstep);
  last_enabled_ = last_active_ = nodes();
  return converge(budget, [&] { return is_async() ? async_sweep(budget.deadline()) : play_round(budget); });
}

Moves TrackedSolverBase::async_sweep(Deadline deadline) {
  const Notice notice = notice_for(last_enabled_);
  if (notice == Notice::counts) forget_statuses();
  const Moves moves = sweep({deadline, notice});
  if (moves.is_quiet()) return check_afresh(deadline);
  if (notice == Notice::counts) forget_statuses();
  return moves;
}

// An async run ends only if this finds nothing. It trusts no status: every guard reads states that no thread wrote.
Moves TrackedSolverBase::check_afresh(Deadline deadline) {
  if (!has_counters()) forget_statuses();
  return sweep({deadline, Notice::counts_and_statuses, true});
}

Moves TrackedSolverBase::play_round(const Budget& budget) {
  const Moves enabled = sweep({budget.deadline()});
  if (enabled.count == 0 || enabled.is_cut_short) return {0, enabled.is_cut_short};
  return {commit(enabled.count, budget.outcome().rounds)};
}

// Counts the nodes that were enabled, which under async have moved.
Moves TrackedSolverBase::sweep(const SweepMode& mode) {
  const Moves enabled = launcher_.shape().wide ? sweep_wide(mode) : sweep_in_blocks(mode);
  last_enabled_ = enabled.count;
  return enabled;
}

Moves TrackedSolverBase::sweep_in_blocks(const SweepMode& mode) {
  const Count rows = mode.is_full_check ? nodes() / (has_counters() ? look_ups_per_row : 1) : last_active_;
  const int workers = launcher_.workers_for(nodes() / statuses_per_step + launcher_.steps_for(rows));
  const std::size_t grain = smaller(64 * launcher_.chunk_words(1) * (is_async() ? 1 : 4), most_positions);
  std::atomic<Count> active{0};
  const Count sum = Launcher::over_blocks(
      "ella::tracked::sweep", nodes(), grain, workers, [&](std::size_t begin, std::size_t end, int /*worker*/) {
        return sweep_block(mode, static_cast<Node>(begin), static_cast<Node>(end), active).packed();
      });
  last_active_ = active;
  return Moves::unpack(sum);
}

Count TrackedSolverBase::commit(Count enabled, Count round) {
  // After so many moves, counting afresh costs less than an atomic add for each neighbour of each.
  const bool is_upheaval =
      !is_exclusive() && enabled > nodes() / upheaval_share && announced_arcs() > launcher_.arcs() / upheaval_share;
  Notice notice = Notice::counts_and_statuses;
  if (!is_exclusive()) notice = is_upheaval || are_counts_capped_ ? Notice::none : notice_for(enabled);
  const Sum made = commit_proposals(notice, enabled, round);
  const Count moves = is_exclusive() ? Count{made} : enabled;
  is_enabled_.clear();
  if (notice == Notice::none) rebuild(is_upheaval);
  if (notice == Notice::counts) forget_statuses();
  return moves;
}

// A status from counts is so cheap that, after many moves, redoing them all costs less than marking which need it.
Notice TrackedSolverBase::notice_for(Count moves) const {
  const bool marks_most = launcher_.steps_for(moves) > marks_per_node_to_forget * nodes();
  return has_counters() && marks_most ? Notice::counts : Notice::counts_and_statuses;
}

// Whether so many nodes are counted that two turn up early in most rows.
bool TrackedSolverBase::is_crowded(Count counted) const {
  return launcher_.steps_for(1) > steps_of_a_short_row && counted > nodes() / nodes_per_counted_when_crowded;
}

// Few counted nodes push; many are better pulled. Capped counts may stop at 2: they serve the guards for one round, but
// cannot be kept up to date.
void TrackedSolverBase::rebuild(bool may_cap) {
  if (has_counters()) {
    const Count counted = find_counted();
    are_counts_capped_ = is_crowded(counted) && may_cap;
    if (counted > nodes() / nodes_per_counted_to_pull) {
      pull_counts(are_counts_capped_ ? 2 : no_node);
    } else {
      launcher_.fill(counts_.data(), counts_.size(), Node{0});
      push_counts(counted);
    }
  }
  forget_statuses();
}

void TrackedSolverBase::forget_statuses() { launcher_.fill(statuses_.data(), nodes(), unknown_status); }

}  // namespace ella::detail
