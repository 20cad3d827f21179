#pragma once

#include "ella/algorithms/engine/algorithm.hpp"
#include "ella/algorithms/two_ds/problem.hpp"

namespace ella::detail {

std::vector<Algorithm> two_ds_algorithms();

std::unique_ptr<Solver> construct_async_two_ds(const Instance& instance, const SolverOptions& options);
std::unique_ptr<Solver> construct_lockstep_two_ds(const Instance& instance, const SolverOptions& options);
Upkeep two_ds_upkeep(const Services& services);

}  // namespace ella::detail
