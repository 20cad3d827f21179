// The algorithms from the literature. The self-stabilizing rules are stated from secondary sources and from memory.
#pragma once

#include "ella/algorithms/engine/algorithm.hpp"

namespace ella::detail {

Algorithm hedetniemi_mis_algorithm();
Algorithm turau_mis_algorithm();
Algorithm goddard_mis_algorithm();
Algorithm hedetniemi_mds_algorithm();
Algorithm turau_mds_algorithm();
Algorithm chiu_mds_algorithm();
Algorithm hedetniemi_colouring_algorithm();

Algorithm luby_mis_algorithm();
Algorithm jones_plassmann_algorithm();
Algorithm greedy_mis_algorithm();
Algorithm greedy_sdmds_algorithm();
Algorithm greedy_colouring_algorithm();
Algorithm greedy_two_ds_algorithm();
/// VB and VBBIT; none if ella was built without the library.
std::vector<Algorithm> kokkos_kernels_algorithms();

/// A baseline that is no rule set, and always starts from nothing.
inline Algorithm clean_start_algorithm(const std::string& name, const std::string& summary, Problem problem,
                                       Schedule schedule, SolverFactory factory) {
  Algorithm algorithm{{name, summary, {schedule}}};
  algorithm.problem = problem;
  algorithm.needs_clean_start = true;
  return algorithm.tune(schedule, {name, std::move(factory)});
}

}  // namespace ella::detail
