// A trial in one process.

#include "ella/harness/measure/dynamic_solution.hpp"
#include "ella/harness/measure/execution.hpp"
#include "ella/harness/measure/stopwatch.hpp"

namespace ella::detail {
namespace {

class InProcess : public Execution {
 public:
  void judge(Measurement& measurement, bool /*is_last*/) override {
    const Network network = final_.network();
    const std::vector<Value> result = values();
    measurement.solution_size = solution_size(setup_.problem(), network, result.data());
    if (measurement.outcome.status == Status::invalid) measurement.violation = deadlock_of(*setup_.method.algorithm);
    if (measurement.outcome.status != Status::ok) return;
    if (const Finding violation = find_violation(setup_.problem(), network, result.data()))
      measurement.violation = renumbered(violation, old_ids(prepared_.new_ids));
  }

  std::vector<Value> take_solution() override {
    return relabel(values(), setup_.problem().kind, old_ids(prepared_.new_ids));
  }

 protected:
  InProcess(Workload& workload, const Setup& setup)
      : setup_(setup), prepared_(workload.prepare(setup)), start_(workload.start(setup)), final_(prepared_.instance) {}

  /// After the last run.
  virtual std::vector<Value> values() const = 0;
  std::unique_ptr<Solver> make_solver() const {
    return setup_.method.make_solver(final_, setup_.seed, setup_.delay, shape_of(setup_));
  }

  Setup setup_;
  const Prepared& prepared_;
  const Start& start_;
  /// What the result must solve.
  Instance final_;
};

class WithSolver final : public InProcess {
 public:
  WithSolver(Workload& workload, const Setup& setup) : InProcess(workload, setup), solver_(make_solver()) {}

  Measurement run(const Limits& limits) override {
    const bool is_told = setup_.start.kind == StartSpec::Kind::repair;
    std::vector<Node> changed;
    for (std::size_t k = 0; is_told && k < start_.faults.size(); ++k) changed.push_back(start_.faults[k].node);
    {
      const ToolRegion region("ella::reset");
      solver_->reset(start_);
    }
    Measurement measured;
    TimedPart timed;
    const Stopwatch watch;
    measured.outcome = is_told ? solver_->repair(changed, limits) : solver_->run(limits);
    measured.was_finished_in_lockstep =
        setup_.finishes_in_lockstep &&
        finish_in_lockstep(setup_.method, final_, *solver_, limits.seconds - watch.seconds(), measured.outcome);
    measured.seconds = watch.seconds();
    measured.workers = timed.end();
    measured.traffic = traffic_of_last_run();
    measured.prepare_seconds = prepared_.seconds;
    measured.daemon_steps = solver_->steps();
    return measured;
  }

  // Every run of such a method is the same, so one replay serves them all.
  std::uint64_t replay_for_rounds(const Measurement& measurement, const Limits& limits) override {
    if (replayed_rounds_) return *replayed_rounds_;
    const std::unique_ptr<Solver> counter = setup_.method.make_round_counter(final_, setup_.seed);
    if (!counter) return 0;
    const ToolRegion region("ella::count_rounds");
    counter->reset(start_);
    const Outcome replayed = counter->run(limits);
    const bool is_the_same = replayed.status == Status::ok && replayed.moves == measurement.outcome.moves &&
                             counter->steps() == measurement.outcome.rounds;
    return replayed_rounds_.emplace(is_the_same ? replayed.rounds : 0);
  }

 private:
  std::vector<Value> values() const override { return solver_->values(); }

  std::unique_ptr<Solver> solver_;
  std::optional<std::uint64_t> replayed_rounds_;
};

// For a churn, and for faults that a dynamic solver repairs best.
class WithDynamicSolution final : public InProcess {
 public:
  WithDynamicSolution(Workload& workload, const Setup& setup) : InProcess(workload, setup) {
    if (setup.start.kind == StartSpec::Kind::churn) {
      churn_ = &workload.churn(setup);
      final_ = final_.with_graph(churn_->graph);
    } else {
      solver_ = make_solver();
    }
  }

  // The clock starts with the dynamic solver's counts in place, as they are between any two batches of a long run.
  Measurement run(const Limits& limits) override {
    // Some rules have just one final state, and would leave the reference's.
    const bool is_settled = setup_.method.algorithm->is_silent;
    std::optional<ToolRegion> region(std::in_place, "ella::reset");
    DynamicSolution solution(setup_.method, prepared_.instance, start_.values, is_settled,
                             {setup_.seed, setup_.delay, shape_of(setup_), setup_.finishes_in_lockstep}, solver_);
    Measurement measured{{solution.repair(limits.seconds).status}};
    solution.get_ready(churn_ != nullptr);
    const std::uint64_t size = churn_ != nullptr ? setup_.start.changes : 0;
    bool was_local = true;
    region.reset();
    TimedPart timed;
    const Stopwatch watch;
    for (const Fault& fault : start_.faults) solution.set(fault.node, fault.value);
    for (std::uint64_t batch = 0; batch < setup_.start.batches && measured.outcome.status == Status::ok; ++batch) {
      if (size > 0) solution.change_edges(churn_->changes.data() + batch * size, size, true);
      measured.outcome =
          followed_by(measured.outcome, solution.repair(limits.seconds - watch.seconds(), setup_.move_budget));
      if (churn_ != nullptr) measured.changed_nodes += solution.changed().size();
      if (solution.was_local()) continue;
      was_local = false;
      measured.traffic.launches += traffic_of_last_run().launches;
      measured.traffic.fences += traffic_of_last_run().fences;
    }
    measured.seconds = watch.seconds();
    measured.workers = timed.end();
    measured.prepare_seconds = prepared_.seconds;
    if (was_local) measured.engine = solution.engine_name();
    values_ = solution.values();
    return measured;
  }

  void solve_afresh(Measurement& measurement, const Limits& limits) override {
    if (churn_ == nullptr || measurement.outcome.status != Status::ok) return;
    const ToolRegion region("ella::solve_afresh");
    const Network network = final_.network();
    const std::unique_ptr<Solver> solver = make_solver();
    // The first run is a warm-up, as every other solver gets. It pays for touching new memory.
    double seconds = 0;
    for (int run = 0; run < 2; ++run) {
      solver->load(clean_values(setup_.problem(), network));
      const TimedPart timed;
      const Stopwatch watch;
      if (solver->run(limits).status != Status::ok) return;
      seconds = watch.seconds();
    }
    const std::vector<Value> result = solver->values();
    if (find_violation(setup_.problem(), network, result.data()))
      return void(measurement.outcome.status = Status::invalid);
    measurement.fresh = {seconds, solution_size(setup_.problem(), network, result.data())};
    for (Node i = 0; i < network.nodes; ++i) measurement.fresh.changed_nodes += result[i] != start_.values[i] ? 1 : 0;
  }

 private:
  std::vector<Value> values() const override { return values_; }

  /// Just one of these two is set: in a churn, each changed graph needs a solver of its own.
  const Churn* churn_ = nullptr;
  std::shared_ptr<Solver> solver_;
  std::vector<Value> values_;
};

}  // namespace

std::unique_ptr<Execution> execute_in_process(Workload& workload, const Setup& setup) {
  const bool repairs_dynamically = setup.start.kind == StartSpec::Kind::repair && !setup.is_wide &&
                                   setup.method.repairs_faults_dynamically(workload.prepare(setup).instance.services());
  if (repairs_dynamically || setup.start.kind == StartSpec::Kind::churn)
    return std::make_unique<WithDynamicSolution>(workload, setup);
  return std::make_unique<WithSolver>(workload, setup);
}

}  // namespace ella::detail
