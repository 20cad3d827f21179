// The algorithms from the literature. The self-stabilizing rules are stated from secondary sources and from memory.
#pragma once

#include "ella/algorithms/colouring/problem.hpp"
#include "ella/algorithms/engine/model/algorithm.hpp"
#include "ella/algorithms/mis/problem.hpp"
#include "ella/algorithms/sdmds/problem.hpp"
#include "ella/algorithms/two_ds/problem.hpp"

namespace ella::detail {

/// All of those below, and the mirror of each for independent set.
std::vector<Algorithm> baseline_algorithms();

Algorithm hedetniemi_mis_algorithm();
Algorithm turau_mis_algorithm();
Algorithm goddard_mis_algorithm();
Algorithm hedetniemi_mds_algorithm();
Algorithm turau_mds_algorithm();
Algorithm chiu_mds_algorithm();
Algorithm hedetniemi_colouring_algorithm();
Algorithm lattice_linear_mds_algorithm();
Algorithm lattice_linear_colouring_algorithm();

Algorithm luby_mis_algorithm();
std::unique_ptr<RankSolver> construct_luby_on_ranks(const RankContext& context);
Algorithm jones_plassmann_algorithm();
Algorithm greedy_mis_algorithm();
Algorithm greedy_sdmds_algorithm();
Algorithm greedy_colouring_algorithm();
Algorithm greedy_two_ds_algorithm();
/// One for each of its patterns of communication.
std::vector<Algorithm> zoltan_algorithms();
/// VB, VBBIT and EB; none if ella was built without the library.
std::vector<Algorithm> kokkos_kernels_algorithms();

}  // namespace ella::detail
