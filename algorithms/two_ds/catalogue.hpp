#pragma once

#include "ella/algorithms/engine/model/algorithm.hpp"
#include "ella/algorithms/two_ds/problem.hpp"

namespace ella::detail {

std::vector<Algorithm> two_ds_algorithms();
/// The one of them that has a source file of its own, so that the two compile side by side.
Algorithm two_ds_printed_algorithm();

inline Bound thrice_the_nodes() {
  return {"3n", [](double n, double) { return 3 * n; }};
}

std::unique_ptr<Solver> construct_async_two_ds(const Instance& instance, const SolverOptions& options);
std::unique_ptr<Solver> construct_lockstep_two_ds(const Instance& instance, const SolverOptions& options);
Engine dynamic_two_ds_engine();

}  // namespace ella::detail
