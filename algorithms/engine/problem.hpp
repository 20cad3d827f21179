#pragma once

#include <string>

#include "ella/inputs/base/text/words.hpp"
#include "ella/inputs/states/start.hpp"

namespace ella {

enum class Problem { mis, mvc, sdmds, colouring, two_ds };

namespace detail {

inline const Names& problem_names() {
  static const Names names = {"mis", "mvc", "sdmds", "colouring", "2ds", "mds"};
  return names;
}
inline const std::string& name_of(Problem problem) { return problem_names()[static_cast<std::size_t>(problem)]; }

/// `mds` is `sdmds` without services.
inline Problem parse_problem(const std::string& name) {
  return keyword(name) == "mds" ? Problem::sdmds : static_cast<Problem>(choose("problem", name, problem_names()));
}

inline ValueKind value_kind(Problem problem) {
  return problem == Problem::colouring ? ValueKind::colour : ValueKind::membership;
}

/// What `--ids degree` puts first: an independent set grows from low degrees, and the others gain from high ones.
inline bool prefers_high_degree(Problem problem) { return problem != Problem::mis && problem != Problem::mvc; }

}  // namespace detail
}  // namespace ella
