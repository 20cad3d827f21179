#pragma once

#include "ella/algorithms/engine/containers/node_bits.hpp"
#include "ella/algorithms/engine/generic/rule_view.hpp"
#include "ella/algorithms/engine/model/state_codec.hpp"

namespace ella::detail {

/// For kernels that keep a count at each node with atomic adds. If one hub has a sixteenth of the edges, workers would
/// only take turns at its cache line, many times slower than one alone.
SolverOptions without_contention(const Instance& instance, SolverOptions options);

/// The base of every solver that keeps one state of a rule set for each node.
class StateSolverBase : public Solver {
 public:
  /// `legitimacy` is null for rules that end by falling silent.
  StateSolverBase(const Instance& instance, const SolverOptions& options, const StateCodec& codec,
                  LegitimacyTest legitimacy = nullptr);
  ~StateSolverBase() override;

  void load(const std::vector<Value>& values) override;
  void strike(const std::vector<Fault>& faults) override;
  std::vector<Value> values() const override;
  Value value(Node i) const override;

 protected:
  Node nodes() const { return instance_.graph().nodes(); }
  template <class State>
  State* states_as() const {
    return reinterpret_cast<State*>(state_bytes_.data());
  }
  /// Without the padding.
  std::vector<std::uint8_t> download_states() const;

  void seed_dice(Count step) { launcher_.set_dice_key(dice_key_of(options_.seed, step)); }
  bool has_legitimate_states() const { return legitimacy_ != nullptr; }
  /// On one host thread, between two rounds. Always false for rules that end by falling silent.
  bool is_legitimate(const Budget& budget) const;
  /// Plays rounds until one has no move, or the state is legitimate. Rules that have such states must reach one.
  Outcome converge(Budget& budget, FunctionRef<Moves()> round);

  Instance instance_;
  SolverOptions options_;
  Launcher launcher_;
  StateCodec codec_;
  /// Padded to whole words of nodes.
  Array<std::uint8_t> state_bytes_;

 private:
  LegitimacyTest legitimacy_;
};

/// For a hand-tuned kernel, which knows the type of its states.
template <class State>
class StateSolver : public StateSolverBase {
 public:
  StateSolver(const Instance& instance, const SolverOptions& options, const StateCodec& codec)
      : StateSolverBase(instance, options, codec), states_(state_bytes_.as<State>()) {}

 protected:
  const Array<State> states_;
};

}  // namespace ella::detail
