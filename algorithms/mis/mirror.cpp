// Vertex cover, as independent set with IN and OUT exchanged.
#include "ella/algorithms/engine/dynamic/dynamic_solver.hpp"
#include "ella/algorithms/engine/model/wrapped_solver.hpp"
#include "ella/algorithms/mis/catalogue.hpp"

namespace ella::detail {
namespace {

std::vector<Value> flipped(std::vector<Value> values) {
  for (Value& value : values) value ^= 1;
  return values;
}

std::vector<Fault> flipped(std::vector<Fault> faults) {
  for (Fault& fault : faults) fault.value ^= 1;
  return faults;
}

// The kernels see an independent set; only what goes in and comes out is flipped.
class MirroredSolver : public WrappedSolver {
 public:
  using WrappedSolver::WrappedSolver;

  void load(const std::vector<Value>& values) override { WrappedSolver::load(flipped(values)); }
  void strike(const std::vector<Fault>& faults) override { WrappedSolver::strike(flipped(faults)); }
  std::vector<Value> values() const override { return flipped(WrappedSolver::values()); }
  Value value(Node i) const override { return WrappedSolver::value(i) ^ 1; }
};

// A kernel across ranks needs nothing here, since it takes and gives states.
void mirror(Engine& engine) {
  if (auto* make = std::get_if<SolverFactory>(&engine.make)) {
    *make = [inner = *make](const Instance& instance, const SolverOptions& options) {
      return std::make_unique<MirroredSolver>(inner(instance, options));
    };
  }
  if (auto* make = std::get_if<DynamicFactory>(&engine.make)) {
    *make = [inner = *make](RepairContext context, const Network& network, const SolverOptions& options) {
      context.inversion = 1;
      return inner(context, network, options);
    };
  }
}

RankStates mirrored_states(RankStates states) {
  states.value = [inner = states.value](std::uint32_t state) { return (inner ? inner(state) : state) ^ 1; };
  if (!states.of_start) return states;
  states.of_start = [inner = states.of_start](const Network& network, const Start& start) {
    return inner(network, {flipped(start.values), flipped(start.faults)});
  };
  return states;
}

std::shared_ptr<const RuleModel> mirrored_model(const std::shared_ptr<const RuleModel>& inner) {
  if (!inner) return {};
  auto model = std::make_shared<RuleModel>(*inner);
  model->value = [inner](RuleModel::State state) { return inner->value(state) ^ 1; };
  model->at_rest = [inner](const Network& graph, const Value* values, Node i) {
    return inner->at_rest(graph, flipped(std::vector<Value>(values, values + graph.nodes)).data(), i);
  };
  model->show = [inner](RuleModel::State state) {
    const std::string name = inner->show(state);
    return name == "IN" ? "OUT" : name == "OUT" ? "IN" : name;
  };
  return model;
}

}  // namespace

Algorithm mirrored(const Algorithm& independent_set) {
  Algorithm cover = independent_set;
  cover.name = replace_all(cover.name, "mis", "mvc");
  cover.summary = independent_set.name + " with IN and OUT exchanged";
  cover.defined_by = mvc_problem;
  cover.problem = define(mvc_problem);
  for (KernelEntry& entry : cover.kernels.entries()) mirror(entry.engine);
  cover.rank_states = mirrored_states(cover.rank_states);
  cover.mirror_of = independent_set.name;
  cover.model = mirrored_model(cover.model);
  return cover;
}

}  // namespace ella::detail
