#include "ella/algorithms/engine/algorithm.hpp"

#include <algorithm>

namespace ella::detail {
namespace {

std::vector<Value> flipped(std::vector<Value> values) {
  for (Value& value : values) value ^= 1;
  return values;
}

// Passes every call on to another solver.
class WrappedSolver : public Solver {
 public:
  explicit WrappedSolver(std::unique_ptr<Solver> inner) : inner_(std::move(inner)) {}

  void load(const std::vector<Value>& values) override { inner_->load(values); }
  void strike(const std::vector<Fault>& faults) override { inner_->strike(faults); }
  Outcome run(const Limits& limits) override { return inner_->run(limits); }
  Outcome repair(const std::vector<Node>& changed, const Limits& limits) override {
    return inner_->repair(changed, limits);
  }
  std::vector<Value> values() const override { return inner_->values(); }
  Value value(Node i) const override { return inner_->value(i); }

 private:
  std::unique_ptr<Solver> inner_;
};

// The kernels see an independent set; only what goes in and comes out is flipped.
class MirroredSolver : public WrappedSolver {
 public:
  using WrappedSolver::WrappedSolver;

  void load(const std::vector<Value>& values) override { WrappedSolver::load(flipped(values)); }
  void strike(const std::vector<Fault>& faults) override {
    std::vector<Fault> mirror = faults;
    for (Fault& fault : mirror) fault.value ^= 1;
    WrappedSolver::strike(mirror);
  }
  std::vector<Value> values() const override { return flipped(WrappedSolver::values()); }
  Value value(Node i) const override { return WrappedSolver::value(i) ^ 1; }
};

// Turns a pass that was cut short into a timeout. Its half-done states are made plain ones, for the next run.
class InterruptibleSolver : public WrappedSolver {
 public:
  using WrappedSolver::WrappedSolver;

  Outcome run(const Limits& limits) override {
    return until_out_of_time([&] { return WrappedSolver::run(limits); });
  }
  Outcome repair(const std::vector<Node>& changed, const Limits& limits) override {
    return until_out_of_time([&] { return WrappedSolver::repair(changed, limits); });
  }

 private:
  Outcome until_out_of_time(const std::function<Outcome()>& work) {
    try {
      return work();
    } catch (const OutOfTime& late) {
      load(values());
      return late.outcome;
    }
  }
};

SolverFactory mirrored_factory(const SolverFactory& factory) {
  if (!factory) return {};
  return [factory](const Instance& instance, const SolverOptions& options) {
    return std::make_unique<MirroredSolver>(factory(instance, options));
  };
}

std::shared_ptr<const RuleModel> mirrored_model(const std::shared_ptr<const RuleModel>& inner) {
  if (!inner) return {};
  auto model = std::make_shared<RuleModel>(*inner);
  model->value = [inner](RuleModel::State state) { return inner->value(state) ^ 1; };
  model->at_rest = [inner](const Adjacency& graph, const Value* values, Node i) {
    return inner->at_rest(graph, flipped({values, values + graph.nodes}).data(), i);
  };
  model->show = [inner](RuleModel::State state) {
    const std::string name = inner->show(state);
    return name == "IN" ? "OUT" : name == "OUT" ? "IN" : name;
  };
  return model;
}

}  // namespace

Algorithm& Algorithm::tune(Schedule schedule, HandTuned kernel) {
  hand_tuned[schedule] = std::move(kernel);
  return *this;
}

bool Algorithm::is_correct_under(Schedule schedule) const {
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
  return std::make_unique<InterruptibleSolver>(make(instance, options));
}

Algorithm mirrored(const Algorithm& independent_set) {
  Algorithm cover = independent_set;
  cover.name = replace_all(cover.name, "mis", "mvc");
  cover.summary = independent_set.name + " with IN and OUT exchanged";
  cover.problem = Problem::mvc;
  cover.direct = mirrored_factory(cover.direct);
  cover.tracked = mirrored_factory(cover.tracked);
  for (auto& entry : cover.hand_tuned) entry.second.make = mirrored_factory(entry.second.make);
  cover.mirror_of = independent_set.name;
  cover.model = mirrored_model(cover.model);
  return cover;
}

}  // namespace ella::detail
