#pragma once

#include "ella/algorithms/engine/model/solver.hpp"

namespace ella::detail {

/// Passes every call on to another solver.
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
  std::uint64_t steps() const override { return inner_->steps(); }

 private:
  std::unique_ptr<Solver> inner_;
};

}  // namespace ella::detail
