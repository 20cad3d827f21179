#include "ella/algorithms/engine/backend/interruptible.hpp"

#include "ella/algorithms/engine/backend/traffic.hpp"
#include "ella/algorithms/engine/model/wrapped_solver.hpp"
#include "ella/inputs/base/function_ref.hpp"

namespace ella::detail {
namespace {

class InterruptibleSolver : public WrappedSolver {
 public:
  InterruptibleSolver(std::unique_ptr<Solver> inner, bool is_wide)
      : WrappedSolver(std::move(inner)), is_wide_(is_wide) {}

  Outcome run(const Limits& limits) override {
    return until_out_of_time([&] { return WrappedSolver::run(limits); });
  }
  Outcome repair(const std::vector<Node>& changed, const Limits& limits) override {
    return until_out_of_time([&] { return WrappedSolver::repair(changed, limits); });
  }

 private:
  Outcome until_out_of_time(FunctionRef<Outcome()> work) {
    const TrafficCount counting(is_wide_);
    try {
      return work();
    } catch (const OutOfTime& late) {
      load(values());
      return late.outcome;
    }
  }

  bool is_wide_;
};

}  // namespace

std::unique_ptr<Solver> interruptible(std::unique_ptr<Solver> solver, bool is_wide) {
  return std::make_unique<InterruptibleSolver>(std::move(solver), is_wide);
}

}  // namespace ella::detail
