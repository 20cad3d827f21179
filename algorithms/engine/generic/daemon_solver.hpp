// The seeded daemons `central` and `distributed`, on one host thread. Their rounds are those of the literature.
#pragma once

#include <memory>

#include "ella/algorithms/engine/model/rule_model.hpp"
#include "ella/algorithms/engine/model/solver.hpp"
#include "ella/algorithms/engine/model/state_codec.hpp"

namespace ella::detail {

/// Under `exclusive` it makes the same steps as the direct kernel, and so can count their rounds.
std::unique_ptr<Solver> make_daemon_solver(std::shared_ptr<const RuleModel> model, const StateCodec& codec,
                                           const Instance& instance, const SolverOptions& options);

}  // namespace ella::detail
