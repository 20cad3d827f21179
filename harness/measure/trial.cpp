#include "ella/harness/measure/trial.hpp"

#include <cstdio>

#include "ella/harness/measure/dynamic_solution.hpp"
#include "ella/harness/measure/stopwatch.hpp"
#include "ella/inputs/base/parallel.hpp"

namespace ella::detail {
namespace {

// Threads fall asleep while one of them verifies and resets. Waking them is no part of any algorithm.
void wake_threads() {
  run_workers("ella::wake", host_threads(), [](int) {});
}

bool repairs_with_keeper(const Setup& setup, const Instance& instance) {
  return setup.start.kind == StartSpec::Kind::repair && !setup.is_wide &&
         setup.method.upkeep(instance.services()).is_best_for_faults;
}

}  // namespace

Trial::Trial(Workload& workload, const Setup& setup)
    : setup_(setup),
      prepared_(workload.prepare(setup)),
      start_(workload.start(setup)),
      churn_(setup.start.kind == StartSpec::Kind::churn ? &workload.churn(setup) : nullptr),
      final_(churn_ == nullptr ? prepared_.instance : prepared_.instance.with_graph(churn_->graph)),
      is_followed_(churn_ != nullptr || repairs_with_keeper(setup, final_)) {
  if (churn_ == nullptr) solver_ = setup.method.make_solver(final_, setup.seed, setup.delay, shape_of(setup));
}

Limits Trial::limits() const {
  return {setup_.move_budget.value_or(setup_.method.move_budget(final_.graph(), setup_.delay)), setup_.time_limit};
}

Measurement Trial::run() {
  Measurement measured = is_followed_ ? run_follower() : run_solver();
  measured.prepare_seconds = prepared_.seconds;
  return measured;
}

Measurement Trial::run_solver() {
  const Limits allowed = limits();
  const bool is_told = setup_.start.kind == StartSpec::Kind::repair;
  std::vector<Node> changed;
  for (std::size_t k = 0; is_told && k < start_.faults.size(); ++k) changed.push_back(start_.faults[k].node);
  solver_->reset(start_);
  wake_threads();
  const Stopwatch watch;
  Outcome outcome = is_told ? solver_->repair(changed, allowed) : solver_->run(allowed);
  const bool has_finished =
      setup_.finishes_in_lockstep &&
      finish_in_lockstep(setup_.method, final_, *solver_, allowed.seconds - watch.seconds(), outcome);
  const double seconds = watch.seconds();
  if (has_finished) std::fputs(finished_in_lockstep_note, stderr);
  return {outcome, seconds, traffic_of_last_run()};
}

// The clock starts with the dynamic solver's counts in place, as they are between any two batches of a long run.
Measurement Trial::run_follower() {
  // Some rules have just one final state, and would leave the reference's.
  const bool is_settled = setup_.method.algorithm->is_silent;
  DynamicSolution solution(setup_.method, prepared_.instance, start_.values, is_settled,
                           {setup_.seed, setup_.delay, shape_of(setup_), setup_.finishes_in_lockstep}, solver_);
  Measurement measured{solution.repair(setup_.time_limit)};
  measured.outcome = {measured.outcome.status};
  solution.get_ready(churn_ != nullptr);
  const std::uint64_t size = churn_ != nullptr ? setup_.start.changes : 0;
  bool was_local = true;
  wake_threads();
  const Stopwatch watch;
  for (const Fault& fault : start_.faults) solution.set(fault.node, fault.value);
  for (std::uint64_t batch = 0; batch < setup_.start.batches && measured.outcome.status == Status::ok; ++batch) {
    if (size > 0) solution.change_edges(churn_->changes.data() + batch * size, size, true);
    const Outcome outcome = solution.repair(setup_.time_limit - watch.seconds(), setup_.move_budget);
    measured.outcome = {outcome.status, measured.outcome.moves + outcome.moves,
                        measured.outcome.rounds + outcome.rounds};
    if (churn_ != nullptr) measured.changed_nodes += solution.changed().size();
    if (solution.was_local()) continue;
    was_local = false;
    measured.traffic.launches += traffic_of_last_run().launches;
    measured.traffic.fences += traffic_of_last_run().fences;
  }
  measured.seconds = watch.seconds();
  if (was_local) measured.engine = solution.dynamic_engine();
  followed_values_ = solution.values();
  return measured;
}

void Trial::verify(Measurement& measurement) const {
  const Network network = final_.network();
  const std::vector<Value> result = values();
  measurement.solution_size = solution_size(setup_.problem(), network, result.data());
  if (measurement.outcome.status == Status::invalid)
    measurement.violation = infeasible("no node is enabled, but the state is not legitimate");
  if (measurement.outcome.status != Status::ok) return;
  measurement.violation = find_violation(setup_.problem(), network, result.data());
  if (measurement.violation) measurement.outcome.status = Status::invalid;
}

void Trial::solve_afresh(Measurement& measurement) const {
  if (churn_ == nullptr || measurement.outcome.status != Status::ok) return;
  const Network network = final_.network();
  const std::unique_ptr<Solver> solver = setup_.method.make_solver(final_, setup_.seed, setup_.delay, shape_of(setup_));
  // The first run is a warm-up, as every other solver gets. It pays for touching new memory.
  double seconds = 0;
  for (int run = 0; run < 2; ++run) {
    solver->load(clean_values(setup_.problem(), network));
    wake_threads();
    const Stopwatch watch;
    if (solver->run(limits()).status != Status::ok) return;
    seconds = watch.seconds();
  }
  const std::vector<Value> result = solver->values();
  if (find_violation(setup_.problem(), network, result.data()))
    return void(measurement.outcome.status = Status::invalid);
  measurement.fresh = {seconds, solution_size(setup_.problem(), network, result.data())};
  for (Node i = 0; i < network.nodes; ++i) measurement.fresh.changed_nodes += result[i] != start_.values[i] ? 1 : 0;
}

}  // namespace ella::detail
