#include "ella/harness/measure/trial.hpp"

#include <cstdio>

namespace ella::detail {

Trial::Trial(Workload& workload, const Setup& setup) : is_root_(workload.is_root()) {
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

void Trial::verify(Measurement& measurement, bool is_last) {
  const ToolRegion region("ella::verify");
  execution_->judge(measurement, is_last);
  Status& status = measurement.outcome.status;
  if (status != Status::ok && status != Status::invalid) measurement.violation.reset();
  if (measurement.violation) status = Status::invalid;
}

}  // namespace ella::detail
