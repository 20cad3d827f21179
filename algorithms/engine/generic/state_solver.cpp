#include "ella/algorithms/engine/generic/state_solver.hpp"

#include <array>

namespace ella::detail {

SolverOptions without_contention(const Instance& instance, SolverOptions options) {
  constexpr Offset edges_per_hub_edge = 16;
  const Offset hub = instance.graph().max_degree();
  if (options.shape.chunk == 0 && edges_per_hub_edge * hub > instance.graph().edges()) options.shape.workers = 1;
  return options;
}

StateSolverBase::StateSolverBase(const Instance& instance, const SolverOptions& options, const StateCodec& codec,
                                 LegitimacyTest legitimacy)
    : instance_(instance),
      options_(options),
      launcher_(instance, options.shape),
      codec_(codec),
      state_bytes_("ella::states", padded(nodes()) * codec.state_bytes),
      legitimacy_(legitimacy) {
  device_clock_offset();  // So that no run pays for measuring it.
}

StateSolverBase::~StateSolverBase() = default;

std::vector<std::uint8_t> StateSolverBase::download_states() const {
  return state_bytes_.download(nodes() * codec_.state_bytes);
}

void StateSolverBase::load(const std::vector<Value>& values) {
  std::vector<std::uint8_t> states(nodes() * codec_.state_bytes);
  codec_.put_at_rest(instance_.network(), values.data(), 0, nodes(), states.data());
  state_bytes_.upload(states.data(), states.size());
}

void StateSolverBase::strike(const std::vector<Fault>& faults) {
  if (faults.empty()) return;
  const Network graph = instance_.network();
  constexpr Node states_per_single_copy = 256;
  if (faults.size() > nodes() / states_per_single_copy) {
    std::vector<std::uint8_t> states = download_states();
    for (const Fault& fault : faults) codec_.set(states.data(), fault.node, codec_.scrambled(graph, fault));
    return state_bytes_.upload(states.data(), states.size());
  }
  std::vector<std::uint8_t> state(codec_.state_bytes);
  for (const Fault& fault : faults) {
    codec_.set(state.data(), 0, codec_.scrambled(graph, fault));
    copy_to_device(state_bytes_.data() + fault.node * state.size(), state.data(), state.size());
  }
}

std::vector<Value> StateSolverBase::values() const {
  std::vector<Value> result(nodes());
  codec_.read_values(download_states().data(), result.size(), result.data());
  return result;
}

Value StateSolverBase::value(Node i) const {
  alignas(WideState) std::array<std::uint8_t, sizeof(WideState)> state{};
  copy_to_host(state.data(), state_bytes_.data() + i * codec_.state_bytes, codec_.state_bytes);
  Value value = 0;
  codec_.read_values(state.data(), 1, &value);
  return value;
}

bool StateSolverBase::is_legitimate(const Budget& budget) const {
  if (!has_legitimate_states()) return false;
  const KernelNetwork graph = kernel_network(instance_.network(), instance_.host_rows());
  if (is_host_backend) return legitimacy_(graph, state_bytes_.data(), budget.host_deadline());
  return legitimacy_(graph, download_states().data(), budget.host_deadline());
}

Outcome StateSolverBase::converge(Budget& budget, FunctionRef<Moves()> round) {
  while (!is_legitimate(budget)) {
    seed_dice(budget.outcome().rounds);
    const Moves moves = round();
    if (!budget.spend(moves)) break;
    if (moves.count > 0) continue;
    return {has_legitimate_states() ? Status::invalid : Status::ok, budget.outcome().moves, budget.outcome().rounds};
  }
  return budget.outcome();
}

}  // namespace ella::detail
