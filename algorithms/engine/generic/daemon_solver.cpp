#include "ella/algorithms/engine/generic/daemon_solver.hpp"

#include <algorithm>
#include <utility>

#include "ella/algorithms/engine/generic/enabled_nodes.hpp"
#include "ella/algorithms/engine/generic/rule_view.hpp"
#include "ella/inputs/base/profiling.hpp"
#include "ella/inputs/base/random.hpp"

namespace ella::detail {
namespace {

// The writes of a run of steps, which can be undone and made again.
class StepJournal {
 public:
  explicit StepJournal(std::vector<WideState>& states) : states_(states) {}

  void clear() { entries_.clear(), ends_.assign(1, {0, 0}), made_ = 0; }
  void write(Node i, WideState state) { entries_.emplace_back(i, std::exchange(states_[i], state)), ++made_; }
  void end_step(Count moves) { ends_.push_back({entries_.size(), ends_.back().moves + moves}); }

  std::size_t steps() const { return ends_.size() - 1; }
  Count moves_of_first(std::size_t steps) const { return ends_[steps].moves; }
  /// Leaves the states as they were after so many steps.
  void go_to(std::size_t steps) {
    const auto exchange_entry = [&](std::size_t k) { std::swap(states_[entries_[k].first], entries_[k].second); };
    while (made_ > ends_[steps].entries) exchange_entry(--made_);
    while (made_ < ends_[steps].entries) exchange_entry(made_++);
  }

 private:
  struct End {
    std::size_t entries;
    Count moves;
  };

  std::vector<WideState>& states_;
  /// Each has the state that its node does not have now.
  std::vector<std::pair<Node, WideState>> entries_;
  std::vector<End> ends_;
  std::size_t made_ = 0;
};

class DaemonSolver final : public Solver {
 public:
  DaemonSolver(std::shared_ptr<const RuleModel> model, const StateCodec& codec, Instance instance,
               const SolverOptions& options)
      : model_(std::move(model)),
        codec_(codec),
        instance_(std::move(instance)),
        graph_(instance_.network()),
        options_(options),
        states_(graph_.nodes),
        enabled_(*model_, graph_, states_),
        journal_(states_) {}

  void load(const std::vector<Value>& values) override {
    for (Node i = 0; i < graph_.nodes; ++i) states_[i] = model_->at_rest(graph_, values.data(), i);
  }
  void strike(const std::vector<Fault>& faults) override {
    for (const Fault& fault : faults) states_[fault.node] = codec_.scrambled(graph_, fault);
  }
  std::vector<Value> values() const override {
    std::vector<Value> all(graph_.nodes);
    for (Node i = 0; i < graph_.nodes; ++i) all[i] = value(i);
    return all;
  }
  Value value(Node i) const override { return codec_.value(states_[i]); }
  std::uint64_t steps() const override { return steps_; }

  Outcome run(const Limits& limits) override {
    const LoneKernel kernel("ella::daemon::run");
    Budget budget(limits);
    steps_ = 0;
    enabled_.begin_run(budget.host_deadline().nanoseconds);
    if (is_legitimate()) return end_in_legitimate_state(budget.outcome());
    while (true) {
      enabled_.begin_round();
      if (!budget.add_moves(Moves{0, is_late()})) return budget.outcome();
      if (enabled_.owing() == 0) break;
      if (!play_round(budget)) return budget.outcome();
      if (!is_legitimate()) continue;
      const Outcome first = go_back_to_first_legitimate(budget.outcome());
      return budget.add_moves(Moves{0, is_late()}) ? end_in_legitimate_state(first) : budget.outcome();
    }
    Outcome outcome = budget.outcome();
    if (model_->is_legitimate != nullptr) outcome.status = Status::invalid;
    return outcome;
  }

 private:
  bool is_late() const { return enabled_.is_late() || Deadline{enabled_.probe().deadline}.has_passed(); }

  // False too if the time ran out.
  bool is_legitimate() const {
    GuardProbe probe;
    probe.deadline = enabled_.probe().deadline;
    return model_->is_legitimate != nullptr && model_->is_legitimate(graph_, states_.data(), probe);
  }

  Outcome end_in_legitimate_state(Outcome outcome) const {
    Node first_enabled = 0;
    while (first_enabled < graph_.nodes && !model_->step(graph_, states_.data(), first_enabled).is_enabled())
      ++first_enabled;
    if (first_enabled == graph_.nodes && !model_->may_rest && graph_.nodes > 0) outcome.status = Status::invalid;
    return outcome;
  }

  // The test reads all nodes, so it is made once a round. Legitimate states stay so, and bisection finds the first.
  Outcome go_back_to_first_legitimate(Outcome outcome) {
    std::size_t high = journal_.steps();
    for (std::size_t low = 0; low + 1 < high;) {
      const std::size_t middle = (low + high) / 2;
      journal_.go_to(middle);
      (is_legitimate() ? high : low) = middle;
    }
    journal_.go_to(high);
    steps_ -= journal_.steps() - high;
    outcome.moves -= journal_.moves_of_first(journal_.steps()) - journal_.moves_of_first(high);
    return outcome;
  }

  // False if the run must stop.
  bool play_round(Budget& budget) {
    budget.add_pass();
    journal_.clear();
    while (enabled_.owing() > 0) {
      choose_movers();
      if (model_->is_legitimate == nullptr) journal_.clear();
      const bool has_moved = move();
      if (has_moved) enabled_.note_step(movers_, written_);
      if (!budget.add_moves(Moves{has_moved ? movers_.size() : 0, !has_moved || enabled_.is_late()})) return false;
    }
    return true;
  }

  // A node that owes a move is enabled, so drawing again until some are ends. All enabled ones have the same chance.
  void choose_movers() {
    const std::vector<Node>& candidates = enabled_.candidates();
    Random random(options_.seed, Purpose::daemon, steps_);
    if (options_.schedule == Schedule::exclusive) enabled_.confirm_all();
    const auto is_drawn = [&](Node i) {
      if (options_.schedule == Schedule::distributed) return random.below(2) == 0;
      const Neighbours row = graph_.neighbours(i);
      return std::none_of(row.begin(), row.end(), [&](Node j) {
        return enabled_.is_candidate(j) && ticket_of(j, steps_) > ticket_of(i, steps_);
      });
    };
    for (movers_.clear(); movers_.empty();) {
      if (options_.schedule == Schedule::central) {
        movers_.push_back(candidates[random.below(candidates.size())]);
      } else {
        std::copy_if(candidates.begin(), candidates.end(), std::back_inserter(movers_), is_drawn);
      }
      std::sort(movers_.begin(), movers_.end());
      if (options_.schedule == Schedule::exclusive) return;
      movers_.erase(std::remove_if(movers_.begin(), movers_.end(), [&](Node i) { return !enabled_.confirm(i); }),
                    movers_.end());
    }
  }

  // All read before any writes. False if the time ran out.
  bool move() {
    GuardProbe probe = enabled_.probe();
    probe.dice_key = dice_key_of(options_.seed, steps_);
    moves_.clear();
    for (const Node i : movers_) {
      moves_.push_back(model_->probe_step(graph_, states_.data(), i, probe));
      if (moves_.size() % 256 == 0 && Deadline{probe.deadline}.has_passed()) return false;
    }
    written_.clear();
    for (const Move<WideState>& made : moves_) {
      for (int k = 0; k < made.writes; ++k) journal_.write(written_.emplace_back(made.nodes[k]), made.states[k]);
    }
    journal_.end_step(movers_.size());
    ++steps_;
    return true;
  }

  std::shared_ptr<const RuleModel> model_;
  StateCodec codec_;
  Instance instance_;
  Network graph_;
  SolverOptions options_;
  std::vector<WideState> states_;
  EnabledNodes enabled_;
  StepJournal journal_;
  std::vector<Node> movers_, written_;
  std::vector<Move<WideState>> moves_;
  Count steps_ = 0;
};

}  // namespace

std::unique_ptr<Solver> make_daemon_solver(std::shared_ptr<const RuleModel> model, const StateCodec& codec,
                                           const Instance& instance, const SolverOptions& options) {
  return std::make_unique<DaemonSolver>(std::move(model), codec, instance, options);
}

}  // namespace ella::detail
