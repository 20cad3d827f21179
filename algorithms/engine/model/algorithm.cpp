#include "ella/algorithms/engine/model/algorithm.hpp"

#include <algorithm>

#include "ella/inputs/base/error.hpp"

namespace ella::detail {
namespace {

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
  return algorithm.tune(schedule, {{name, std::move(factory)}});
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

Algorithm& Algorithm::tune(Schedule schedule, const Engines& engines) {
  for (const Engine& engine : engines) kernels.add(schedule, Kernel::tuned, engine);
  return *this;
}

Algorithm& Algorithm::tune_for_ranks(const Engine& engine) {
  for (const Schedule schedule : {Schedule::bulk, Schedule::async})
    tune(schedule, {{engine.name + "-ranks-" + name_of(schedule), engine.make, engine.counts_every_move}});
  return *this;
}

bool Algorithm::is_correct_under(Schedule schedule) const {
  if (schedule == Schedule::bulk && is_correct_under(Schedule::async)) return true;
  if (std::find(schedules.begin(), schedules.end(), schedule) != schedules.end()) return true;
  if (schedule == Schedule::central)
    return is_correct_under(Schedule::exclusive) || is_correct_under(Schedule::distributed);
  return schedule == Schedule::distributed &&
         (is_correct_under(Schedule::async) ||
          (is_correct_under(Schedule::lockstep) && is_correct_under(Schedule::exclusive)));
}

}  // namespace ella::detail
