#include "ella/baselines/catalogue.hpp"

#include "ella/algorithms/mis/catalogue.hpp"

namespace ella::detail {

std::vector<Algorithm> baseline_algorithms() {
  std::vector<Algorithm> all;
  // A name in this list enrols a baseline in the command line, the suites, the checker and the tests.
  for (const auto make :
       {hedetniemi_mis_algorithm, turau_mis_algorithm, goddard_mis_algorithm, luby_mis_algorithm, greedy_mis_algorithm,
        hedetniemi_mds_algorithm, turau_mds_algorithm, chiu_mds_algorithm, lattice_linear_mds_algorithm,
        greedy_sdmds_algorithm, hedetniemi_colouring_algorithm, lattice_linear_colouring_algorithm,
        jones_plassmann_algorithm, greedy_colouring_algorithm, greedy_two_ds_algorithm}) {
    all.push_back(make());
    if (all.back().defined_by == mis_problem) all.push_back(mirrored(all.back()));
  }
  for (const Algorithm& algorithm : kokkos_kernels_algorithms()) all.push_back(algorithm);
  for (const Algorithm& algorithm : zoltan_algorithms()) all.push_back(algorithm);
  return all;
}

}  // namespace ella::detail
