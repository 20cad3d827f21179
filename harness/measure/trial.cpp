#include "ella/harness/measure/trial.hpp"

#include <cstdio>

namespace ella::detail {

Trial::Trial(Workload& workload, const Setup& setup) : is_root_(workload.is_root()), method_(setup.method) {
  const ToolRegion region("ella::prepare");
  workload.warn_of_dropped_loops(setup.problem());
  execution_ = workload.spread() != nullptr ? execute_on_ranks(workload, setup) : execute_in_process(workload, setup);
  const Offset edges =
      setup.start.kind == StartSpec::Kind::churn ? workload.churn(setup).graph.edges() : workload.edges();
  limits_ = {setup.move_budget.value_or(setup.method.move_budget(workload.nodes(), edges, setup.delay)),
             setup.time_limit};
}

Measurement Trial::run() {
  Measurement measured = execution_->run(limits_);
  if (measured.was_finished_in_lockstep && is_root_)
    std::fputs("the run was over its move budget, and was finished in lockstep\n", stderr);
  return measured;
}

void Trial::count_rounds(Measurement& measurement) {
  if (measurement.outcome.status != Status::ok || !method_.algorithm->is_rule_set()) return;
  // In lockstep, every step is a round.
  const bool counts_them = is_seeded_daemon(method_.schedule) ||
                           (method_.schedule == Schedule::lockstep && method_.engine().counts_every_move);
  measurement.daemon_rounds =
      counts_them ? measurement.outcome.rounds : execution_->replay_for_rounds(measurement, limits_);
}

void Trial::verify(Measurement& measurement, bool is_last) {
  const ToolRegion region("ella::verify");
  execution_->judge(measurement, is_last);
  Status& status = measurement.outcome.status;
  if (status != Status::ok && status != Status::invalid) measurement.violation.reset();
  if (measurement.violation) status = Status::invalid;
}

}  // namespace ella::detail
