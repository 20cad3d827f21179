#pragma once

#include "ella/algorithms/engine/model/solver.hpp"

namespace ella::detail {

/// Counts a solver's traffic, and turns a pass that was cut short into a timeout. Its half-done states are made plain
/// ones, for the next run.
std::unique_ptr<Solver> interruptible(std::unique_ptr<Solver> solver, bool is_wide);

}  // namespace ella::detail
