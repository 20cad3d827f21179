#include "ella/harness/registry.hpp"

#include <algorithm>

#include "ella/algorithms/catalogue.hpp"
#include "ella/baselines/catalogue.hpp"
#include "ella/inputs/base/error.hpp"

namespace ella {

Registry::Registry() {
  using namespace detail;
  // A name in this list enrols an algorithm in the command line, the suites, the checker and the tests.
  for (const auto make : {mis_algorithm,
                          mis_tiebreak_algorithm,
                          hedetniemi_mis_algorithm,
                          turau_mis_algorithm,
                          goddard_mis_algorithm,
                          luby_mis_algorithm,
                          greedy_mis_algorithm,
                          sdmds_algorithm,
                          mds_algorithm,
                          sdmds_printed_algorithm,
                          hedetniemi_mds_algorithm,
                          turau_mds_algorithm,
                          chiu_mds_algorithm,
                          greedy_sdmds_algorithm,
                          colouring_algorithm,
                          colouring_global_algorithm,
                          hedetniemi_colouring_algorithm,
                          jones_plassmann_algorithm,
                          greedy_colouring_algorithm,
                          two_ds_algorithm,
                          two_ds_printed_algorithm,
                          greedy_two_ds_algorithm}) {
    add(make());
    if (algorithms_.back().problem == Problem::mis) add(mirrored(algorithms_.back()));
  }
  for (const Algorithm& algorithm : kokkos_kernels_algorithms()) add(algorithm);
  std::stable_sort(algorithms_.begin(), algorithms_.end(),
                   [](const Algorithm& a, const Algorithm& b) { return a.problem < b.problem; });
}

void Registry::add(detail::Algorithm algorithm) {
  algorithm.name = detail::keyword(algorithm.name);
  const auto has_name = [&](const detail::Algorithm& other) { return other.name == algorithm.name; };
  if (std::any_of(algorithms_.begin(), algorithms_.end(), has_name)) {
    throw InputError("an algorithm called " + detail::quote(algorithm.name) + " is registered already");
  }
  if (algorithm.name.empty() || algorithm.schedules.empty())
    throw InputError("an algorithm needs a name and at least one schedule");
  algorithms_.push_back(std::move(algorithm));
}

const detail::Algorithm& Registry::find(const std::string& name) const {
  detail::Names names;
  for (const detail::Algorithm& algorithm : algorithms_) names.push_back(algorithm.name);
  const std::string word = detail::keyword(name);
  if (detail::starts_with(word, "kokkos-kernels") && detail::kokkos_kernels_algorithms().empty()) {
    throw InputError(word + " needs Kokkos Kernels, which this ella was built without");
  }
  return algorithms_[detail::choose("algorithm", name, names)];
}

}  // namespace ella
