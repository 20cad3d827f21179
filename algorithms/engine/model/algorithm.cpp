#include "ella/algorithms/engine/model/algorithm.hpp"

#include <algorithm>

#include "ella/algorithms/engine/backend/traffic.hpp"
#include "ella/algorithms/engine/model/wrapped_solver.hpp"
#include "ella/inputs/base/error.hpp"

namespace ella::detail {
namespace {

// Counts the traffic, and turns a pass that was cut short into a timeout. Its half-done states are made plain ones, for
// the next run.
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
  Outcome until_out_of_time(const std::function<Outcome()>& work) {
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

class ReferenceSolver : public Solver {
 public:
  ReferenceSolver(Instance instance, ProblemDefinition problem)
      : instance_(std::move(instance)), problem_(std::move(problem)) {}

  void load(const std::vector<Value>& values) override { values_ = values; }
  void strike(const std::vector<Fault>& /*faults*/) override {}
  Outcome run(const Limits& /*limits*/) override {
    values_ = problem_.reference(instance_.network());
    if (values_.size() != instance_.graph().nodes())
      throw InputError("the reference of " + problem_.name + " must give one value for each node");
    return {Status::ok, values_.size(), 1};
  }
  std::vector<Value> values() const override { return values_; }
  Value value(Node i) const override { return values_[i]; }

 private:
  Instance instance_;
  ProblemDefinition problem_;
  std::vector<Value> values_;
};

}  // namespace

Algorithm algorithm_for(ProblemMaker problem, const Claims& claims) { return {claims, problem, define(problem)}; }

Algorithm clean_start_algorithm(const std::string& name, const std::string& summary, ProblemMaker problem,
                                Schedule schedule, SolverFactory factory) {
  Algorithm algorithm = algorithm_for(problem, {name, summary, {schedule}});
  algorithm.needs_clean_start = true;
  return algorithm.tune(schedule, {name, std::move(factory)});
}

Algorithm reference_algorithm(ProblemMaker problem) {
  const ProblemDefinition definition = define(problem);
  Algorithm algorithm = clean_start_algorithm("sequential-" + definition.name, "the problem's sequential reference",
                                              problem, Schedule::sequential,
                                              [definition](const Instance& instance, const SolverOptions& /*options*/) {
                                                return std::make_unique<ReferenceSolver>(instance, definition);
                                              });
  algorithm.takes_services = definition.takes_services;
  return algorithm;
}

ParameterList Algorithm::all_parameters() const {
  ParameterList all = problem.parameters;
  all.insert(all.end(), parameters.begin(), parameters.end());
  return all;
}

Algorithm& Algorithm::tune(Schedule schedule, HandTuned kernel) {
  hand_tuned[schedule] = std::move(kernel);
  return *this;
}

Algorithm& Algorithm::tune_for_ranks(const RankSupport::Tuned& kernel) {
  for (const auto& [schedule, word] : {std::pair{Schedule::bulk, "bulk"}, {Schedule::async, "async"}})
    ranks.tuned[schedule] = {kernel.engine + "-ranks-" + word, kernel.make};
  return *this;
}

bool Algorithm::is_correct_under(Schedule schedule) const {
  if (schedule == Schedule::bulk && is_correct_under(Schedule::async)) return true;
  return std::find(schedules.begin(), schedules.end(), schedule) != schedules.end();
}

bool Algorithm::has_kernel(Schedule schedule, Kernel kernel) const {
  if (find_hand_tuned(schedule, kernel) != nullptr) return true;
  if (kernel != Kernel::direct) return tracked && schedule <= Schedule::exclusive;
  return direct && schedule <= Schedule::stale && !(schedule == Schedule::stale && model->writes_others);
}

const HandTuned* Algorithm::find_hand_tuned(Schedule schedule, Kernel kernel) const {
  const auto found = hand_tuned.find(schedule);
  return kernel == Kernel::tuned && found != hand_tuned.end() ? &found->second : nullptr;
}

std::unique_ptr<Solver> Algorithm::make_solver(const Instance& instance, const SolverOptions& options) const {
  const HandTuned* kernel = find_hand_tuned(options.schedule, options.kernel);
  const SolverFactory& make = kernel != nullptr ? kernel->make : options.kernel == Kernel::direct ? direct : tracked;
  return std::make_unique<InterruptibleSolver>(make(instance, options), options.shape.wide);
}

}  // namespace ella::detail
